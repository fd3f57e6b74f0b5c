"""The document of a random class, which keeps the DAG that it was made from as its truth."""

from numbers import Real
from random import Random

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import class_of
from mecviz.core.known import KnownClass
from mecviz.core.marked import MAX_NODES
from mecviz.core.steps import Origin, Step
from mecviz.document.document import Document, Truth
from mecviz.errors import MecvizError, as_whole_number
from mecviz.examples import generators
from mecviz.graphs.basics import Arc
from mecviz.text import listed

KINDS = {"chordal": "chordal graph", "tree": "tree", "dag": "DAG", "paper": "graph as in the paper"}
DENSITY = 0.1
MOST_NODES = 2_000  # but for trees: joining the parents leaves nearly all pairs with an edge


def random_document(
    n: int, kind: str = "chordal", density: float | None = None, seed: int | None = None, k: int = 0
) -> Document:
    """Draw a class. The parameters are those of `mecviz.random_class`."""
    n, k = as_whole_number(n, "The number of nodes", 1), as_whole_number(k, "k", 0)
    if not isinstance(kind, str) or kind not in KINDS:
        raise MecvizError(f"The kind must be {listed(map(repr, KINDS), last='or')}, not {kind!r}.")
    if n > (most := MAX_NODES if kind == "tree" else MOST_NODES):
        raise MecvizError(f"A random {KINDS[kind]} can have up to {most:,} nodes, not {n:,}.")
    if density is not None and not (isinstance(density, Real) and 0 <= float(density) <= 1):
        raise MecvizError(f"The density must be a number from 0 to 1, not {density!r}.")
    if k == 1:
        raise MecvizError("k cannot be 1, since a known arrow touches two nodes.")
    seed = Random().randrange(10**6) if seed is None else as_whole_number(seed, "The seed")
    random = Random(seed)
    arcs = _dag(n, kind, density, random)
    # In their own order, names or edges would give the truth away to whatever breaks ties by it.
    names = random.sample(range(n), n)
    arrows = sorted((names[u], names[v]) for u, v in arcs)
    known = KnownClass(class_of(Numbered(range(n), arrows, [])))
    if k:
        known = _with_knowledge(known, set(arrows), min(k, n), random)
    setting = "" if density is None or kind == "tree" else f", density {float(density):g}"
    return Document(
        known,
        title=f"A random {KINDS[kind]}",
        note=f"Drawn with seed {seed}{setting}. The DAG that it was made from answers experiments.",
        chosen_truth=Truth(tuple(arrows)),
    )


def _dag(n: int, kind: str, density: float | None, random: Random) -> list[Arc]:
    if kind == "tree":
        return generators.rooted_tree(n, random)
    if kind == "paper":
        return generators.paper_dag(n, density, random)
    generator = generators.chordal_dag if kind == "chordal" else generators.any_dag
    return generator(n, DENSITY if density is None else density, random)


def _with_knowledge(known: KnownClass, truth: set[Arc], k: int, random: Random) -> KnownClass:
    edges = (edge for part in known.explain() for edge in generators.paper_knowledge(part, k, random))
    arrows = tuple((a, b) if (a, b) in truth else (b, a) for a, b in edges)
    return known.then([Step(Origin.BATCH, arrows, "random knowledge")] if arrows else [])
