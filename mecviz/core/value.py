"""`MEC`: a Markov equivalence class and what is known about it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from mecviz.core import interventions
from mecviz.core.cpdag import Cpdag, Numbered, as_pairs, in_fixed_order
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.explanation import Component, Explanation
from mecviz.core.marked import MarkedGraph, Node, Pair, Point
from mecviz.core.reasons import Reason, named
from mecviz.core.steps import Setting, Step, less
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.counting.shares import directions
from mecviz.counting.unranking import nth_order
from mecviz.errors import MecvizError, whole
from mecviz.experiments.outcomes import Outcomes, cut
from mecviz.graphs.basics import Arc, Vertices
from mecviz.graphs.meek import Closure, minimal_conflict
from mecviz.text import arrow, counted, listed

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure


class MEC:
    """A CPDAG with background knowledge. Values never change: `given` and its kin return new ones.

    Raises MecvizError, with a witness, unless the edges form a CPDAG; `mecviz.load` takes more.

    >>> mec = MEC(undirected=[("a", "b"), ("b", "c")])
    >>> mec.count(), mec.given([("b", "c")]).count()
    (3, 2)
    """

    _cpdag: Cpdag
    _steps: tuple[Step, ...] = ()
    _setting = Setting()
    _budget = DEFAULT_BUDGET

    def __init__(
        self, *, undirected: Iterable[Pair] = (), directed: Iterable[Pair] = (), nodes: Iterable[Node] = ()
    ) -> None:
        if isinstance(nodes, str) or not isinstance(nodes, Iterable):
            raise MecvizError(f"Expected the nodes as a list, not {nodes!r}.")
        edges = as_pairs(directed, "directed edges"), as_pairs(undirected, "undirected edges")
        self._cpdag = exactly_a_cpdag(Numbered(in_fixed_order(nodes), *edges))

    @property
    def nodes(self) -> tuple[Node, ...]:
        return self._cpdag.nodes

    @property
    def directed(self) -> tuple[Pair, ...]:
        """The compelled edges. Knowledge does not change them."""
        return self._cpdag.directed

    @property
    def undirected(self) -> tuple[Pair, ...]:
        """The CPDAG's undirected edges, each once. Knowledge does not change them."""
        return self._cpdag.undirected

    @property
    def knowledge(self) -> tuple[Pair, ...]:
        """The known arrows (u, v), in the order given."""
        return self._knowledge

    @property
    def steps(self) -> tuple[Step, ...]:
        """The knowledge as it came: single assumptions, batches such as a file, and experiments."""
        return self._steps

    @property
    def positions(self) -> dict[Node, Point]:
        """Where the source drew the nodes, if it did."""
        return dict(self._setting.positions)

    @property
    def budget(self) -> int:
        return self._budget

    @property
    def max_clique_knowledge(self) -> int:
        """The paper's k: the most nodes of one clique that are ends of known arrows inside it."""
        return self._k

    def given(self, knowledge: Any = (), *, tiers: Iterable[Any] = (), forbidden: Any = ()) -> "MEC":
        """This value with more knowledge: pairs, text such as "a -> b", a file, or another library's object.

        `tiers` lists groups of nodes, earliest first; `forbidden` lists arrows that do not hold.
        Raises MecvizError for an unknown node or a required arrow that is no edge.
        """
        knowledge, tiers, forbidden = (
            x.tolist() if hasattr(x, "tolist") else x
            for x in (knowledge, tiers, forbidden)  # NumPy's arrays
        )
        plain = type(knowledge) is tuple or isinstance(knowledge, list | AbstractSet | Mapping | Iterator)
        if plain and not tiers and not forbidden:
            steps = [Step("assumption", (self._pair(a, b),)) for a, b in as_pairs(knowledge, "knowledge")]
        else:
            from mecviz.formats import knowledge_steps

            steps = knowledge_steps(self, knowledge, tiers, forbidden)
        return self._then(steps)

    def without(self, knowledge: Any) -> "MEC":
        """This value less some known arrows, as pairs or text. Raises MecvizError for any other arrow."""
        dropped = self._replace(steps=()).given(knowledge).knowledge
        gone = set(dropped)
        if not gone.issubset(self.knowledge):
            stray = next(pair for pair in dropped if pair not in self.knowledge)
            raise MecvizError(f"{arrow(stray)} is not part of the knowledge.")
        return self._replace(steps=less(self._steps, gone))

    def with_budget(self, states: int) -> "MEC":
        """This value, and all that follow from it, with another limit on the work before TooHard."""
        return self._of(self._cpdag, self._steps, self._setting, whole(states, "The budget", 1))

    def count(self) -> int:
        """The exact number of DAGs that agree with the knowledge (Sharma, UAI 2023). Raises TooHard."""
        return self._count

    def implied(self) -> dict[Pair, Reason]:
        """The undirected edges that are not given, yet point one way in all DAGs left, if any are."""
        if self.conflict():
            return {}
        firings = self._closure().firings.values()
        return {reason.edge: reason for reason in (named(self._cpdag, firing) for firing in firings)}

    def conflict(self) -> tuple[Pair, ...]:
        """() if a DAG is left; otherwise known arrows that leave none, and would leave some less any one."""
        return self._conflict

    def explain(self) -> Explanation:
        """For each chordal component, its rooted clique tree with the term that each clique adds."""
        with self._working():
            tallies = self._cpdag.counter.tallies(self._arcs)
        components = [Component(self._cpdag, self._budget, tally, tally.flowers.whole) for tally in tallies]
        return Explanation(components, self.count(), self._against_class)

    def shares(self) -> dict[Pair, Fraction]:
        """For both directions of every undirected edge, the share of the remaining DAGs that have it.

        A share is a probability only if all those DAGs are equally likely.
        """
        self._remaining()
        nodes, counter, shares = self.nodes, self._cpdag.counter, {}
        with self._working():
            for tally in counter.tallies(self._arcs):
                made: dict[int, tuple[Fraction, Fraction]] = {}  # reducing a large fraction is slow
                for u, v, dags in directions(tally, counter.adjacent):
                    if dags not in made:
                        share = Fraction(dags, tally.count)
                        made[dags] = share, 1 - share
                    shares[nodes[u], nodes[v]], shares[nodes[v], nodes[u]] = made[dags]
        return shares

    def sample(self, n: int = 1, seed: int | None = None) -> "list[nx.DiGraph]":
        """`n` independent, exactly uniform draws from the remaining DAGs."""
        n, count = whole(n, "The sample size", 0), self._remaining()
        random = Random(None if seed is None else whole(seed, "The seed"))
        return [self._dag(self._nth(random.randrange(count))) for _ in range(n)]

    def dags(self) -> "Iterator[nx.DiGraph]":
        """Each remaining DAG once, made as it is asked for."""
        return (self._dag(self._nth(number)) for number in range(self.count()))

    def intervene(self, targets: Any, truth: "nx.DiGraph") -> "MEC":
        """This value after one experiment, which directs each edge with exactly one end among the targets.

        Raises MecvizError, naming an edge, if `truth` is not one of the remaining DAGs.
        """
        return self._experiment(targets, map(self._cpdag.pair, interventions.member_arcs(self._cpdag, truth)))

    def outcomes(self, node: Node) -> dict[frozenset[Node], int]:
        """Each set of parents that the node can have, with its number of DAGs. Raises TooHard."""
        v = self._cpdag.vertex(node)
        return interventions.outcomes_of(self, v) if self.count() else {}

    def rank_interventions(self, by: str = "expected", *, exclude: Any = ()) -> list[interventions.Ranked]:
        """Single-node experiments, best first by "expected" or "worst" DAGs left, or by "entropy".

        Nodes with too many outcomes for the budget come last, with None for their figures.
        """
        return interventions.ranking(self, self._outcomes(self._budget), by, exclude)

    def compare_strategies(
        self, truths: int = 20, *, seed: int | None = 0, exclude: Any = (), progress: bool = True
    ) -> dict[str, list[list[int]]]:
        """For each strategy and each uniformly drawn truth, the DAGs left after 0, 1, 2... experiments."""
        from tqdm.auto import tqdm

        comparison = interventions.Comparison(self, truths, seed, exclude)
        for _ in tqdm(comparison.plays(), total=comparison.size, disable=not progress, leave=False):
            pass
        return comparison.curves

    # These five reach up to the layers that know files and drawing, and import them only when called.

    def save(self, path: str | os.PathLike[str], format: str | None = None, *, figure: str = "graph") -> None:
        """Write a file atomically, in the format that its suffix names. Only .json holds everything.

        For .svg, .pdf and .png, `figure` is "graph", "tree" or "reduction".
        """
        from mecviz.files import save

        save(self, path, format, figure)

    def export(self, format: str) -> str:
        """The text that `save` would write in this format, such as "dagitty", "dot", "tikz" or "python"."""
        from mecviz.files import export

        return export(self, format)

    def to_networkx(self) -> "nx.DiGraph":
        """The current graph; an edge that is still undecided is a pair of opposite arcs."""
        from mecviz.formats import to_networkx

        return to_networkx(self)

    def figure(self, kind: str = "graph") -> "Figure":
        """The "graph", the clique "tree" or the "reduction" as a matplotlib figure."""
        from mecviz.figures.export import figure

        return figure(self, kind)

    def _repr_png_(self) -> bytes | None:
        from mecviz.figures.export import thumbnail

        return thumbnail(self)

    def __repr__(self) -> str:
        edges = sum(map(len, self._cpdag.neighbours)) // 2, sum(map(len, self._cpdag.parents))
        return (
            f"<MEC: {counted(len(self.nodes), 'node')}, {edges[0]:,} undirected and "
            f"{edges[1]:,} directed edges, {counted(len(self.knowledge), 'known arrow')}>"
        )

    def __eq__(self, other: object) -> bool:
        """The same class and the same knowledge, in the same order."""
        if not isinstance(other, MEC):
            return NotImplemented
        same_class = self._cpdag is other._cpdag or (
            set(self.nodes) == set(other.nodes)
            and set(self.directed) == set(other.directed)
            and set(map(frozenset, self.undirected)) == set(map(frozenset, other.undirected))
        )
        return same_class and self.knowledge == other.knowledge

    def __hash__(self) -> int:
        return hash((frozenset(self.nodes), self.knowledge))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (
            self.nodes,
            self.directed,
            self.undirected,
            self._steps,
            self._setting,
            self._budget,
        )

    # What follows is shared within the package, and is no part of the public interface.

    @classmethod
    def _of(
        cls, cpdag: Cpdag, steps: Iterable[Step], setting: Setting, budget: int = DEFAULT_BUDGET
    ) -> "MEC":
        value = object.__new__(cls)
        value._cpdag, value._steps, value._setting, value._budget = cpdag, tuple(steps), setting, budget
        return value

    def _replace(self, *, steps: Iterable[Step] | None = None, setting: Setting | None = None) -> "MEC":
        steps = self._steps if steps is None else steps
        return self._of(self._cpdag, steps, setting or self._setting, self._budget)

    def _then(self, steps: Iterable[Step]) -> "MEC":
        """With these steps added, but for assumptions that are known already."""
        known, fresh = set(self.knowledge), []
        for step in steps:
            if step.kind != "assumption" or step.arcs[0] not in known:
                fresh.append(step)
                known.update(step.arcs)
        return self._replace(steps=[*self._steps, *fresh])

    def _experiment(self, targets: Any, truth: Iterable[Pair]) -> "MEC":
        cpdag, truth = self._cpdag, list(truth)
        vertices = interventions.vertices_of(cpdag, targets)
        if not vertices:
            raise MecvizError("An experiment needs at least one target.")
        for a, b in interventions.ruling_out(self, truth):
            raise MecvizError(f"The knowledge {a} → {b} rules out the truth, which has {b} → {a}.")
        arcs = cut(cpdag.neighbours, set(vertices), set(cpdag.arcs(truth)))
        return self._then([Step("experiment", tuple(map(cpdag.pair, arcs)), targets=cpdag.names(vertices))])

    def _pair(self, a: object, b: object) -> Pair:
        return self._cpdag.pair(self._cpdag.arc(a, b))

    def _working(self) -> AbstractContextManager[None]:
        return self._cpdag.working(self._budget)

    @cached_property
    def _knowledge(self) -> tuple[Pair, ...]:
        return tuple(dict.fromkeys(pair for step in self._steps for pair in step.arcs))

    @cached_property
    def _arcs(self) -> tuple[Arc, ...]:
        """The knowledge on undirected edges."""
        index, neighbours = self._cpdag.index, self._cpdag.neighbours
        return tuple((u, v) for a, b in self.knowledge if (v := index[b]) in neighbours[u := index[a]])

    @cached_property
    def _against_class(self) -> tuple[Pair, ...]:
        index, parents = self._cpdag.index, self._cpdag.parents
        return tuple((a, b) for a, b in self.knowledge if index[b] in parents[index[a]])

    @cached_property
    def _k(self) -> int:
        return self._cpdag.counter.max_clique_knowledge(self._arcs)

    @cached_property
    def _count(self) -> int:
        with self._working():
            return 0 if self._against_class else self._cpdag.counter.count(self._arcs)

    @cached_property
    def _conflict(self) -> tuple[Pair, ...]:
        counter = self._cpdag.counter
        if self._against_class or vars(self).get("_count"):
            return self._against_class[:1]
        suspects = counter.closure(self._arcs, frozenset()).clash
        clash = set(minimal_conflict(counter.masks_for(suspects), suspects))
        return tuple(self._cpdag.pair(arc) for arc in self._arcs if arc in clash)

    def _closure(self, among: Vertices | None = None) -> Closure:
        return self._cpdag.counter.closure(self._arcs, among)

    def _remaining(self) -> int:
        """The count, for those who need a DAG to exist."""
        if not self.count():
            raise MecvizError(f"No DAG is left: none has {listed(map(arrow, self.conflict()))}.")
        return self.count()

    def _nth_order(self, number: int) -> list[int]:
        with self._working():
            return nth_order(self._cpdag.counter.tallies(self._arcs), number)

    def _nth(self, number: int) -> list[Arc]:
        """How DAG `number` directs the undirected edges."""
        earlier: set[int] = set()
        arcs = []
        for v in self._nth_order(number):
            arcs += [(u, v) for u in sorted(self._cpdag.neighbours[v] & earlier)]
            earlier.add(v)
        return arcs

    def _dag(self, arcs: Iterable[Arc]) -> "nx.DiGraph":
        import networkx as nx

        dag = nx.DiGraph()
        dag.add_nodes_from(self.nodes)
        dag.add_edges_from([*self.directed, *map(self._cpdag.pair, arcs)])
        return dag

    def _outcomes(self, limit: int) -> Outcomes:
        self._remaining()
        with self._working():
            return Outcomes(self._cpdag.counter, self._arcs, limit)

    def _current(self) -> MarkedGraph:
        """The CPDAG with the known and the implied arrows directed."""
        if self.conflict():
            self._remaining()
        decided = set(map(self._cpdag.pair, self._closure().arcs))
        graph = MarkedGraph(list(self.nodes), list(self.directed), positions=self.positions)
        for a, b in self.undirected:
            if (a, b) in decided or (b, a) in decided:
                graph.directed.append((a, b) if (a, b) in decided else (b, a))
            else:
                graph.undirected.append((a, b))
        return graph


def _unpickle(nodes: Any, directed: Any, undirected: Any, *state: Any) -> MEC:
    """Caches are not worth carrying to another process."""
    return MEC._of(MEC(undirected=undirected, directed=directed, nodes=nodes)._cpdag, *state)
