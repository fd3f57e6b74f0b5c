"""`MEC`: a Markov equivalence class and what is known about it."""

import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Any

from mecviz.core.cpdag import Numbered, as_pairs, in_fixed_order
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.explanation import Explanation
from mecviz.core.known import KnownClass
from mecviz.core.lab import interventions
from mecviz.core.marked import MarkedGraph, Node, Pair, Point
from mecviz.core.questions import independence
from mecviz.core.questions.question import Question
from mecviz.core.reasons import Reason
from mecviz.core.steps import Step, without_arrows
from mecviz.document import outputs
from mecviz.document.document import Document
from mecviz.document.truths import with_knowledge
from mecviz.errors import MecvizError, whole
from mecviz.formats.knowledge.reading import knowledge_steps
from mecviz.formats.objects.networkx_graphs import to_networkx
from mecviz.public.effect import Effect
from mecviz.text import arrow, counted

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

    def __init__(
        self, *, undirected: Iterable[Pair] = (), directed: Iterable[Pair] = (), nodes: Iterable[Node] = ()
    ) -> None:
        if isinstance(nodes, str) or not isinstance(nodes, Iterable):
            raise MecvizError(f"Expected the nodes as a list, not {nodes!r}.")
        edges = as_pairs(directed, "directed edges"), as_pairs(undirected, "undirected edges")
        self._document = Document(KnownClass(exactly_a_cpdag(Numbered(in_fixed_order(nodes), *edges))))

    @property
    def nodes(self) -> tuple[Node, ...]:
        return self._known.cpdag.nodes

    @property
    def directed(self) -> tuple[Pair, ...]:
        """The compelled edges. Knowledge does not change them."""
        return self._known.cpdag.directed

    @property
    def undirected(self) -> tuple[Pair, ...]:
        """The CPDAG's undirected edges, each once. Knowledge does not change them."""
        return self._known.cpdag.undirected

    @property
    def knowledge(self) -> tuple[Pair, ...]:
        """The known arrows (u, v), in the order given."""
        return self._known.knowledge

    @property
    def steps(self) -> tuple[Step, ...]:
        """The knowledge as it came: single assumptions, batches such as a file, and experiments."""
        return self._known.steps

    @property
    def positions(self) -> dict[Node, Point]:
        """Where the source drew the nodes, if it did."""
        return dict(self._document.positions)

    @property
    def budget(self) -> int:
        return self._known.budget

    @property
    def max_clique_knowledge(self) -> int:
        """The paper's k: the most nodes of one clique that are ends of known arrows inside it."""
        return self._known.max_clique_knowledge

    def given(self, knowledge: Any = (), *, tiers: Iterable[Any] = (), forbidden: Any = ()) -> "MEC":
        """This value with more knowledge: pairs, text such as "a -> b", a file, or another library's object.

        `tiers` lists groups of nodes, earliest first; `forbidden` lists arrows that do not hold.
        Raises MecvizError for an unknown node or a required arrow that is no edge.
        """
        return self._with(self._known.then(knowledge_steps(self._known, knowledge, tiers, forbidden)))

    def without(self, knowledge: Any) -> "MEC":
        """This value less some known arrows, as pairs or text. Raises MecvizError for any other arrow."""
        dropped = self._with(self._known.with_steps(())).given(knowledge).knowledge
        gone = set(dropped)
        if not gone.issubset(self.knowledge):
            stray = next(pair for pair in dropped if pair not in self.knowledge)
            raise MecvizError(f"{arrow(stray)} is not part of the knowledge.")
        return self._with(self._known.with_steps(without_arrows(self.steps, gone)))

    def with_budget(self, states: int) -> "MEC":
        """This value, and all that follow from it, with another limit on the work before TooHard."""
        return self._with(self._known.with_budget(whole(states, "The budget", 1)))

    def count(self) -> int:
        """The exact number of DAGs that agree with the knowledge (Sharma, UAI 2023). Raises TooHard."""
        return self._known.count()

    def implied(self) -> dict[Pair, Reason]:
        """The undirected edges that are not given, yet point one way in all DAGs left, if any are."""
        return self._known.implied()

    def conflict(self) -> tuple[Pair, ...]:
        """() if a DAG is left; otherwise known arrows that leave none, and would leave some less any one."""
        return self._known.conflict

    def explain(self) -> Explanation:
        """For each chordal component, its rooted clique tree with the term that each clique adds."""
        return self._known.explain()

    def shares(self) -> dict[Pair, Fraction]:
        """For both directions of every undirected edge, the share of the remaining DAGs that have it.

        A share is a probability only if all those DAGs are equally likely.
        """
        return self._known.shares()

    def sample(self, n: int = 1, seed: int | None = None) -> "list[nx.DiGraph]":
        """`n` independent, exactly uniform draws from the remaining DAGs."""
        n, count = whole(n, "The sample size", 0), self._known.remaining()
        random = Random(None if seed is None else whole(seed, "The seed"))
        return [self._dag(random.randrange(count)) for _ in range(n)]

    def dags(self) -> "Iterator[nx.DiGraph]":
        """Each remaining DAG once, made as it is asked for."""
        return (self._dag(number) for number in range(self.count()))

    def effect(self, x: Node, y: Node, *, data: Any = None) -> "Effect[MEC]":
        """Whether x affects y, in how many of the remaining DAGs, and what to adjust for in each case.

        `data` is a data frame, a dict of columns or a CSV file, and gives each case an estimate.
        Raises MecvizError if no DAG is left.

        >>> effect = MEC(undirected=[("a", "b"), ("b", "c")]).effect("a", "c")
        >>> effect.causes, [case.count for case in effect.cases]
        (1, [2, 1])
        """
        return Effect(Question(self._known, x, y), data, self._with)

    def independent(self, a: Node, b: Node, given: Any = ()) -> bool:
        """Whether the given nodes d-separate a and b, which is the same in every DAG of the class."""
        return independence.relation(self._known, a, b, self._known.cpdag.one_or_several(given)).independent

    def independences(self) -> Iterator[tuple[Node, Node, frozenset[Node]]]:
        """For each pair with no edge, (a, b, a minimal set that separates them), made as it is asked for."""
        return ((a, b, frozenset(given)) for a, b, given, *_ in independence.independences(self._known))

    def intervene(self, targets: Any, truth: "nx.DiGraph") -> "MEC":
        """This value after one experiment, which directs each edge with exactly one end among the targets.

        Raises MecvizError, naming an edge, if `truth` is not one of the remaining DAGs.
        """
        arrows = interventions.as_member(self._known.cpdag, interventions.arrows_of(truth))
        return self._with(interventions.after_experiment(self._known, self._vertices(targets), arrows))

    def outcomes(self, node: Node) -> dict[frozenset[Node], int]:
        """Each set of parents that the node can have, with its number of DAGs. Raises TooHard."""
        v = self._known.cpdag.vertex(node)
        return interventions.outcomes_of(self._known, v) if self.count() else {}

    def rank_interventions(
        self, by: str | None = None, *, exclude: Any = (), about: Pair | None = None
    ) -> list[interventions.Ranked]:
        """Single-node experiments, best first by "expected" or "worst" DAGs left, or by "entropy".

        Where a node has too many outcomes to list, `outcomes` is None, `expected` and `bits` are seeded
        estimates, and `worst` is a lower bound. Any that are left unscored come last, with a warning.
        With `about=(x, y)`, the figures are about which case of `effect(x, y)` holds, and `by` is "entropy"
        unless given; otherwise it is "expected".
        """
        if by is None:
            by = "expected" if about is None else "entropy"
        if about is not None:
            if not isinstance(about, tuple | list) or len(about) != 2:
                raise MecvizError(f"Expected about=(cause, effect), not {about!r}.")
            return Question(self._known, *about).ranking(by, self._vertices(exclude))
        rows = interventions.ranking(self._known, by, self._vertices(exclude))
        if note := interventions.left_unscored(rows):
            advice = "The most promising were scored first; with_budget() allows more."
            warnings.warn(f"{note} {advice}", stacklevel=2)
        return rows

    def compare_strategies(
        self, truths: int = 20, *, seed: int | None = 0, exclude: Any = (), progress: bool = True
    ) -> dict[str, list[list[int]]]:
        """For each strategy and each uniformly drawn truth, the DAGs left after 0, 1, 2... experiments."""
        from tqdm.auto import tqdm

        comparison = interventions.Comparison(self._known, truths, seed, self._vertices(exclude))
        for _ in tqdm(comparison.plays(), total=comparison.size, disable=not progress, leave=False):
            pass
        return comparison.curves

    def save(self, path: str | os.PathLike[str], format: str | None = None, *, figure: str = "graph") -> None:
        """Write a file atomically, in the format that its suffix names. Only .json holds everything.

        For .svg, .pdf and .png, `figure` is "graph", "tree" or "reduction".
        """
        outputs.save(self._document, path, format, figure)

    def export(self, format: str) -> str:
        """The text that `save` would write in this format, such as "dagitty", "dot", "tikz" or "python"."""
        return outputs.export(self._document, format)

    def to_networkx(self) -> "nx.DiGraph":
        """The current graph; an edge that is still undecided is a pair of opposite arcs."""
        return to_networkx(replace(self._known.current(), positions=self.positions))

    def figure(self, kind: str = "graph") -> "Figure":
        """The "graph", the clique "tree" or the "reduction" as a matplotlib figure."""
        from mecviz.figures.export import figure

        return figure(self._known, self._document.placed, kind)

    def _repr_png_(self) -> bytes | None:
        from mecviz.figures.export import thumbnail

        return thumbnail(self._known, self._document.placed)

    def __repr__(self) -> str:
        edges = sum(map(len, self._known.cpdag.neighbours)) // 2, sum(map(len, self._known.cpdag.parents))
        return (
            f"<MEC: {counted(len(self.nodes), 'node')}, {edges[0]:,} undirected and "
            f"{edges[1]:,} directed edges, {counted(len(self.knowledge), 'known arrow')}>"
        )

    def __eq__(self, other: object) -> bool:
        """The same class and the same knowledge, in the same order."""
        if not isinstance(other, MEC):
            return NotImplemented
        return self._known.cpdag.same_class(other._known.cpdag) and self.knowledge == other.knowledge

    def __hash__(self) -> int:
        return hash((frozenset(self.nodes), self.knowledge))

    @property
    def _known(self) -> KnownClass:
        return self._document.known

    def _with(self, known: KnownClass) -> "MEC":
        return value_of(with_knowledge(self._document, known))

    def _vertices(self, names: Any) -> list[int]:
        return self._known.cpdag.vertices(self._known.cpdag.one_or_several(names))

    def _dag(self, number: int) -> "nx.DiGraph":
        return to_networkx(MarkedGraph(list(self.nodes), list(self._known.nth_dag(number))))


def value_of(document: Document) -> MEC:
    value = object.__new__(MEC)
    value._document = document
    return value


def document_of(value: MEC) -> Document:
    """What the value carries into `explore` and `save`."""
    return value._document
