"""Show an exercise's answer in the guide's small diagrams."""

from collections.abc import Sequence
from typing import assert_never

from markupsafe import Markup

from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.arrows import (
    Arrows,
    Edges,
    at_node,
    dags_of,
    edges_of,
    marked,
    objection,
    path,
    piles,
    ways_to_point,
)
from mecviz.app.guide.pictures.diagram import Hull
from mecviz.app.guide.pictures.shelves import Shelf, pile, shelves, tile
from mecviz.app.runtime.html import h, joined
from mecviz.core.explanation import Term
from mecviz.core.lab.interventions import outcomes_of
from mecviz.core.marked import Node, Pair
from mecviz.core.questions.question import Question
from mecviz.document.document import Document, Predict
from mecviz.document.exercises.solving import Answer, cause_and_effect, terms_of
from mecviz.text import arrow, braces, counted, isolated, short

MOST_NODES = 12  # in a small diagram
MOST_TILES = 24
MOST_LINES = 4  # for which every way to point them is shown
MOST_CASES = 8
FAULTS = {"circle": "with a circle", "collider": "with a new collider"}


class Feedback:
    """Draws the pictures for one exercise, with the nodes where the graph has them."""

    def __init__(self, document: Document, places: diagram.Places) -> None:
        self.document, self.known, self.places = document, document.known, places
        self.can_draw = 1 < len(places) == len(document.graph.nodes) <= MOST_NODES

    def answer(self, predict: Predict, accepted: Sequence[Answer], guess: Answer) -> Markup | None:
        if not self.can_draw:
            return None
        match predict:
            case "count":
                return self._count()
            case "causes":
                return self._causes()
            case "experiment":
                return joined(self._piles(node) for node in dict.fromkeys([*accepted[0], *guess]))
            case "implied":
                return shelves(
                    [self._turned(edge, why.premises) for edge, why in self.known.implied().items()]
                )
            case "consistent":
                return shelves(
                    [self._first(term, "✓" if term.consistent else "✗") for term in terms_of(self.known)]
                )
            case _:
                assert_never(predict)

    def hint(self, predict: Predict, guess: Answer) -> Markup | None:
        """Draw something to think with, which is not the answer."""
        if not self.can_draw or predict in ("implied", "consistent"):
            return None
        return joined(map(self._piles, guess)) if predict == "experiment" else self._examples()

    def clique(self, term: Term) -> Markup | None:
        """Draw a clique on the graph as the student sees it."""
        return self._small(self._given(), [Hull(term.clique)]) if self.can_draw else None

    def _small(self, edges: Edges, hulls: Sequence[Hull] = ()) -> Markup:
        return diagram.small(self.places, edges, hulls, lettered=True)

    def _tile(self, edges: Edges, tone: str = "", hulls: Sequence[Hull] = ()) -> Markup:
        return tile(self._small(edges, hulls), diagram.in_words(edges), tone=tone)

    def _given(self) -> Edges:
        return marked(edges_of(self.known.with_steps(())), self.known.knowledge, "assumed")

    def _judged(self, way: Arrows) -> tuple[str, Markup]:
        """Say what becomes of a way to point the lines, and draw it with any fault in red."""
        fixed = frozenset(self.known.cpdag.directed)
        edges = marked(way | fixed, self.known.knowledge, "assumed")
        if found := objection(way, fixed):
            return FAULTS[found.kind], self._tile(marked(edges, found.arrows, "fault"), "fails")
        return "in the class", self._tile(edges, "fits")

    def _open_lines(self) -> list[Pair]:
        return [pair for pair, kind in self._given().items() if kind == "line"]

    def _examples(self) -> Markup:
        """Draw one way of each kind, from among those that are one turn away from a DAG."""
        dag = frozenset(self.known.nth_dag(0))
        turned = (dag - {a_b, a_b[::-1]} | {a_b[::-1] if a_b in dag else a_b} for a_b in self._open_lines())
        kinds = dict(map(self._judged, [dag, *turned]))
        return shelves([Shelf(f"One {words}", [picture]) for words, picture in kinds.items()])

    def _count(self) -> Markup:
        known, lines = self.known, self._open_lines()
        if len(lines) > MOST_LINES and known.count() > MOST_TILES:
            terms = (term for component in known.explain() for term in component.terms)
            return shelves([self._first(term, f"{short(term.count)} with") for term in terms])
        every_way = (way | set(known.knowledge) for way in ways_to_point(lines[:MOST_LINES]))
        groups: dict[str, list[Markup]] = {"in the class": []}
        for words, picture in map(self._judged, dags_of(known) if len(lines) > MOST_LINES else every_way):
            groups.setdefault(words, []).append(picture)
        return shelves([Shelf(f"{len(tiles)} {words}", tiles) for words, tiles in groups.items()])

    def _causes(self) -> Markup:
        x, y = cause_and_effect(self.document)
        if self.known.count() > MOST_TILES:
            cases = (case for case in Question(self.known, x, y).largest(MOST_CASES).cases if case.affects)
            return shelves(
                [Shelf(counted(c.count, "DAG"), [self._tile(edges_of(c.known), "yes")]) for c in cases]
            )
        yes, no = [], []
        for dag in dags_of(self.known):
            if arrows := path(dag, x, y):
                yes.append(self._tile(marked(marked(dag, dag, "aside"), arrows, "path"), "yes"))
            else:
                no.append(self._tile(marked(dag)))
        label = f"{len(yes)} in which {isolated(x)} affects {isolated(y)}"
        return shelves([Shelf(label, yes), Shelf(f"{len(no)} in which it does not", no)])

    def _piles(self, node: Node) -> Markup:
        """Sort the DAGs by the result of setting a node. Where they are many, a bar stands for a pile."""
        known = self.known
        if known.count() <= MOST_TILES:
            heaps = [
                pile([self._tile(marked(dag, at_node(dag, node), "revealed")) for dag in dags])
                for dags in piles(dags_of(known), node)
            ]
        else:
            sizes = sorted(outcomes_of(known, known.cpdag.vertex(node)).values(), reverse=True)
            bars = (h("i.pile-bar", style=f"height: {9 * size / known.count():.2f}em") for size in sizes)
            heaps = [Shelf(short(size), [bar], 1, "pile") for size, bar in zip(sizes, bars, strict=True)]
            if len(heaps) > MOST_TILES:
                heaps[MOST_TILES:] = [Shelf(f"{len(heaps) - MOST_TILES:,} more", [h("i")], 1, "pile")]
        return joined(h("p", h("b", f"The piles if you set {isolated(node)}")), shelves(heaps, kind="piles"))

    def _turned(self, implied: Pair, premises: Sequence[Pair]) -> Shelf:
        """Draw an implied arrow the wrong way round, with the arrows that it would clash with."""
        edges = marked(self._given(), [implied[::-1], *premises], "fault")
        return Shelf(f"not {arrow(implied[::-1])}", [self._tile(edges, "fails")])

    def _first(self, term: Term, label: str) -> Shelf:
        """Draw what follows when a clique comes first."""
        edges = marked(marked(self._given(), term.forced), self.known.knowledge, "assumed")
        if term.ruled_out_by:
            edges = marked(edges, [term.ruled_out_by[::-1]], "fault")
        hull = Hull(term.clique, "clique" if term.consistent else "barred")
        picture = self._tile(edges, "" if term.consistent else "fails", [hull])
        return Shelf(f"{label} {braces(term.clique, 5)}", [picture])
