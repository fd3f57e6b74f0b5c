"""What a figure shows: a class, and how it is being looked at."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from random import Random

from mecviz.core.explanation import Component, Nodes, Term, rooted
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Point
from mecviz.core.questions.question import Question
from mecviz.errors import MecvizError
from mecviz.figures.drawn_graph import DrawnGraph, arrow_kinds, edges_among, stated_kinds, whole_layout
from mecviz.figures.hulls import MOST_HULLS, DrawnHull, HullMap
from mecviz.graphs.basics import Arc

KINDS = {  # with their names in the list of downloads
    "graph": "Graph",
    "cliques": "Graph with its cliques",
    "tree": "Clique tree",
    "dags": "DAGs",
    "knowledge": "Only what was said",
    "reduction": "Reduction plot",
}
MOST_DAGS = 24
MOST_HULLS_IN_A_FIGURE = 2 * MOST_HULLS  # paper has more room than the screen
MOST_REPEATED_EDGES = 100  # in a graph that is drawn that many times


@dataclass(frozen=True)
class Subject:
    """A class alone gives the first four. An explorer adds what it has on show."""

    known: KnownClass
    positions: Mapping[Node, Point]
    roots: Sequence[Nodes] = ()
    asked: Question | None = None  # by which the reduction's bars are split
    part: tuple[Mapping[int, Point], Sequence[Arc]] | None = None  # the centres and the edges in view
    shown: Mapping[Arc, str] = field(default_factory=dict)  # arrows that a tab or a selection draws
    implied: bool = True
    subproblem: Component | None = None
    selected: Nodes | None = None
    dag_numbers: Sequence[int] = ()  # in the gallery

    def graph(self) -> DrawnGraph:
        kinds = {arc: kind for arc, kind in self._kinds.items() if self.implied or kind != "implied"}
        return self._drawn(kinds, self.shown)

    def knowledge(self) -> DrawnGraph:
        """Draw only what was said."""
        return self._drawn(stated_kinds(self.known))

    def dags(self) -> list[DrawnGraph]:
        """Draw all the DAGs, or a uniform sample of them. Raises MecvizError if there is none."""
        count = self.known.remaining()
        if len(self._layout[1]) > MOST_REPEATED_EDGES:
            raise MecvizError(
                f"The graph is too large for the figure 'dags': the limit is {MOST_REPEATED_EDGES} edges."
            )
        numbers, random = (
            dict.fromkeys(self.dag_numbers or range(count if count <= MOST_DAGS else 0)),
            Random(0),
        )
        while not self.dag_numbers and len(numbers) < min(count, MOST_DAGS):
            numbers[random.randrange(count)] = None
        return [self._drawn(dict.fromkeys(self.known.nth(n), "chosen"), self._kinds) for n in numbers]

    def hulls(self, all_cliques: bool) -> list[DrawnHull]:
        """Describe the selected clique, or all that are in view. Raises MecvizError if those are too many."""
        if not (all_cliques or self.selected):
            return []
        graph, in_view = self.known.cpdag, self._layout[0].keys()
        terms: list[Term] = [
            term
            for component in self.components
            for term in component.terms
            if in_view >= set(graph.vertices(term.clique))
        ]
        if self.selected and (not all_cliques or len(terms) > MOST_HULLS):
            terms = [term for term in terms if term.clique == self.selected]
        if len(terms) > MOST_HULLS_IN_A_FIGURE:
            raise MecvizError(
                f"The figure 'cliques' has room for {MOST_HULLS_IN_A_FIGURE}, and there are {len(terms):,}. "
                "In the explorer, select one or draw a part of the graph, and save that."
            )
        return HullMap(graph, self._drawn()).hulls(terms)

    @cached_property
    def components(self) -> list[Component]:
        """List the trees as the screen does."""
        if self.known.against_class:  # no DAG is left, whatever they count
            return []
        return [self.subproblem] if self.subproblem else rooted(self.known.explain(), self.roots)

    @cached_property
    def _layout(self) -> tuple[Mapping[int, Point], Sequence[Arc]]:
        if self.part:
            return self.part
        centres = whole_layout(self.known.cpdag, self.positions)
        return centres, edges_among(self.known.cpdag, centres)

    @cached_property
    def _kinds(self) -> dict[Arc, str]:
        return arrow_kinds(self.known, frozenset(self._layout[0]) if self.part else None)

    def _drawn(self, *layers: Mapping[Arc, str]) -> DrawnGraph:
        return DrawnGraph(self.known.cpdag, *self._layout, *layers).with_targets(self.known)
