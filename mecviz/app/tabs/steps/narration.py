"""Put each of the algorithms' own reports into a sentence, a line of pseudocode and highlights."""

from collections.abc import Iterable, Iterator
from math import factorial
from typing import NamedTuple

from mecviz.app.runtime.overlay import Overlay
from mecviz.app.tree.cliques import Forest
from mecviz.core.explanation import Component, Term
from mecviz.core.known import KnownClass
from mecviz.core.reasons import named
from mecviz.counting.algorithm1_lbfs import lbfs
from mecviz.counting.algorithm2_valid_perm import valid_perm, verdicts
from mecviz.counting.algorithm3_count import Event, count_class, inside
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.graphs.basics import Arc, Vertices
from mecviz.graphs.meek import Closure
from mecviz.text import arrow, braces, counted, listed, short

LARGEST_LISTED_CLIQUE = 5
MOST_SETS = 8  # in a row of tokens

TITLES = {"count": "The sum", "lbfs": "LBFS", "valid-perm": "Valid-Perm", "meek": "Meek's rules"}
PSEUDOCODE = {
    "count": (
        "counted before? reuse the memo",
        "one clique? count its orders",
        "root a clique tree",
        "for each clique C: run LBFS",
        "  flag down? C adds nothing",
        "  add Φ(C) × the subproblems",
        "memoise the sum",
        "multiply the components",
    ),
    "lbfs": (
        "line up C, then all the rest",
        "take a node v from the first set",
        "  a new set? its parts split off",
        "  u → v assumed, u later? flag down",
        "  put v's neighbours first in each set",
        "return the flag and the parts",
    ),
    "valid-perm": (
        "take all orders of the clique",
        "strike those against an assumption",
        "for each prefix R, smallest first:",
        "  strike those that start with R",
        "Φ is what remains",
    ),
    "meek": (
        "direct the known edges, then repeat:",
        "  1. no new v-structure",
        "  2. no cycle of three",
        "  3. no v-structure one step on",
        "  4. no cycle one step on",
        "stop when no rule applies",
    ),
}


class Token(NamedTuple):
    """Holds a set, an order or a figure to show under the sentence."""

    text: str
    style: str = ""


class TraceFrame(NamedTuple):
    sentence: str
    line: int  # of the algorithm's PSEUDOCODE
    overlay: Overlay
    tokens: tuple[Token, ...] = ()
    total: int | None = None


class Narrator:
    def __init__(self, known: KnownClass) -> None:
        self.known, self.cpdag = known, known.cpdag
        self.knowledge = frozenset(known.arcs)

    def vertices(self, nodes: Iterable[object]) -> Vertices:
        return frozenset(map(self.cpdag.vertex, nodes))

    def set(self, vertices: Iterable[int]) -> str:
        return braces(self.cpdag.names(vertices), 6)

    def arrow(self, arc: Arc) -> str:
        return arrow(self.cpdag.pair(arc))

    def count(self, forest: Forest) -> Iterator[TraceFrame | None]:
        """Count what the tree shows, from the roots that it has."""
        counter, components = self.cpdag.counter, [self.vertices(part.nodes) for part in forest.components]
        roots = [self.vertices(part.terms[0].clique) for part in forest.components]
        scope = components[0] if forest.path else frozenset()
        stack: list[Event] = []  # the cliques picked on the way down
        for event in count_class(counter.adjacent, components, self.knowledge, roots):
            if not isinstance(event, Event):  # LBFS at work: no frame, but a chance to pause
                yield None
                continue
            if event.kind == "product" and forest.path:  # a subproblem is one component
                return
            if event.kind == "term":
                stack.pop()
            top = stack[0].clique if stack else event.clique
            styles = dict.fromkeys(event.graph, "current") if event.kind in ("memo", "sum") else {}
            styles.update(dict.fromkeys(event.clique, "member"))
            if event.kind == "term":
                styles.update(dict.fromkeys(event.sets[-1] if event.sets else (), "prefix"))
            for picked in stack:
                styles.update(dict.fromkeys(picked.clique, "done"))
            overlay = Overlay(
                nodes=styles, halo=event.graph if stack else scope, clique=self.cpdag.names(top)
            )
            trail = tuple(Token(f"{self.set(picked.clique)} first", "member") for picked in stack[-3:])
            yield TraceFrame(
                *self._narrate(event), overlay, trail, event.value if event.kind == "product" else None
            )
            if event.kind == "pick":
                stack.append(event)
        if reason := self.known.why_no_dag:
            yield TraceFrame(reason, 7, Overlay(), total=0)

    def _narrate(self, event: Event) -> tuple[str, int]:
        graph, clique, value = self.set(event.graph), self.set(event.clique), short(event.value)
        if event.kind == "memo":
            return f"{graph} was counted before, so the memo answers: {value}.", 0
        if event.kind == "clique":
            return f"{graph} is one clique, with {counted(event.value, 'consistent order')}.", 1
        if event.kind == "tree":
            return f"{graph} has {counted(len(event.sets), 'maximal clique')}; the root is {clique}.", 2
        if event.kind == "pick":
            return f"With {clique} first, LBFS leaves {listed(map(self.set, event.sets), 4)} to count.", 3
        if event.kind == "skip":
            return f"With {clique} first, an assumption would be reversed, so it adds nothing.", 4
        if event.kind == "term":
            orders, rest = event.factors
            term = f"{short(orders)} × {short(rest)} = {short(orders * rest)}"
            return f"{clique} adds Φ × the subproblems = {term}, which brings the sum to {value}.", 5
        if event.kind == "sum":
            return f"{graph} has {counted(event.value, 'orientation')} in all; the memo keeps that.", 6
        product = " × ".join(map(short, event.factors)) + " = " if 1 < len(event.factors) < 8 else ""
        return f"The product over {counted(len(event.factors), 'component')} is {product}{value}.", 7

    def lbfs(self, component: Component, term: Term) -> Iterator[TraceFrame]:
        graph, clique = self.vertices(component.nodes), self.vertices(term.clique)
        neighbours = self.cpdag.neighbours
        parts: list[Vertices] = []
        rank = dict.fromkeys(clique, 0)  # edges point from a lower to a higher rank
        flag = True

        def frame(
            sentence: str,
            line: int,
            visited: tuple[int, ...],
            sequence: list[Vertices],
            lit: Arc | None = None,
        ) -> TraceFrame:
            styles = dict.fromkeys(visited, "done")
            if visited and line < len(PSEUDOCODE["lbfs"]) - 1:  # on the last line, the search is over
                styles[visited[-1]] = "current"
            arrows = {
                (u, v): "shown"
                for u in visited
                for v in neighbours[u] & graph
                if rank.get(v, len(graph)) > rank[u] and not {(u, v), (v, u)} & self.knowledge
            }
            overlay = Overlay(
                arrows,
                [lit] if lit else [],
                styles,
                {v: str(i) for i, v in enumerate(visited, 1)},
                clique=term.clique,
                implied=False,
                legend="forced",
                badge_legend="visit",
            )
            tokens = [
                Token("flag up", "member") if flag else Token("flag down", "conflict"),
                Token("to visit", "label"),
            ]
            tokens += [Token(self.set(s)) for s in sequence[:MOST_SETS]]
            if len(sequence) > MOST_SETS:
                tokens.append(Token("…", "label"))
            if parts:
                tokens += [
                    Token("split off", "label"),
                    *(Token(self.set(p), "assumed") for p in parts[-MOST_SETS:]),
                ]
            return TraceFrame(sentence, line, overlay, tuple(tokens))

        sequence = [part for part in (clique, graph - clique) if part]
        yield frame(f"The search starts with the clique {self.set(clique)}; all else waits.", 0, (), sequence)
        for visit in lbfs(neighbours, graph, clique, self.knowledge):
            name = self.cpdag.nodes[visit.vertex]
            if visit.split_off:
                parts += visit.split_off
                rank.update((v, len(parts)) for part in visit.split_off for v in part)
                split = listed(map(self.set, visit.split_off), 4)
                yield frame(f"{name} opens a new set, which splits off {split}.", 2, visit.visited, sequence)
            if visit.violated and flag:
                flag = False
                forced, assumed = self.arrow(visit.violated[::-1]), self.arrow(visit.violated)
                sentence = f"{forced} is forced, against {assumed}: the flag drops."
                yield frame(sentence, 3, visit.visited, sequence, visit.violated)
            sequence = visit.sequence
            yield frame(
                f"Visit {name}; its neighbours move to the front of each set.", 4, visit.visited, sequence
            )
        verdict = (
            f"is K-consistent and leaves {counted(len(parts), 'subproblem')}"
            if flag
            else "is not K-consistent"
        )
        yield frame(
            f"The flag is {'up' if flag else 'down'}: {self.set(clique)} {verdict}.", 5, visit.visited, []
        )

    def valid_perm(self, term: Term) -> Iterator[TraceFrame]:
        clique, prefixes = self.vertices(term.clique), list(map(self.vertices, term.forbidden_prefixes))
        knowledge = CliqueKnowledge(inside(self.knowledge, clique))
        sums = valid_perm(knowledge.encode(clique), list(map(knowledge.encode, prefixes)), knowledge)
        orders = list(verdicts(clique, prefixes, knowledge)) if len(clique) <= LARGEST_LISTED_CLIQUE else []
        styles = [""] * len(orders)

        def frame(
            sentence: str, line: int, lit: Iterable[Arc] = (), prefix: Vertices = frozenset()
        ) -> TraceFrame:
            nodes = dict.fromkeys(clique, "member") | dict.fromkeys(prefix, "prefix")
            texts = (" ".join(str(self.cpdag.nodes[v]) for v in verdict.order) for verdict in orders)
            overlay = Overlay(lit=list(lit), nodes=nodes, clique=term.clique)
            return TraceFrame(sentence, line, overlay, tuple(map(Token, texts, styles)))

        yield frame(f"{self.set(clique)} has {counted(factorial(len(clique)), 'order')}.", 0)
        for arc in sorted(knowledge.arcs) if orders else ():
            struck = [i for i, verdict in enumerate(orders) if verdict.violated == arc]
            for i in struck:
                styles[i] = "struck assumed"
            sentence = (
                f"{self.arrow(arc)} strikes out {counted(len(struck), 'order')}, leaving {styles.count('')}."
            )
            yield frame(sentence, 1, [arc])
        if knowledge.arcs and not orders:
            sentence = f"The assumptions, which touch k = {knowledge.k} of its nodes, leave {short(sums[0])}."
            yield frame(sentence, 1, knowledge.arcs)
        for prefix, before, after in zip(prefixes, sums, sums[1:], strict=False):
            for i, verdict in enumerate(orders):
                if verdict.prefix == prefix:
                    styles[i] = "struck prefix"
            lost = counted(before - after, "order")
            sentence = f"The prefix {self.set(prefix)} strikes out {lost}, leaving {short(after)}."
            yield frame(sentence, 3, prefix=prefix)
        yield frame(f"Φ = {short(sums[-1])} for {self.set(clique)}.", 4)._replace(total=sums[-1])

    def meek(self) -> Iterator[TraceFrame]:
        closure = Closure(self.cpdag.counter.masks, self.known.arcs)
        start = f"Start from {counted(len(self.knowledge), 'known arrow')}."
        yield TraceFrame(
            start if self.knowledge else "Nothing is assumed yet; tap an edge.", 0, Overlay(implied=False)
        )
        for firing in closure.fire():
            reason = named(self.cpdag, firing)
            nodes = dict.fromkeys(self.vertices(reason.witnesses), "done")
            nodes |= dict.fromkeys(firing.arc, "current")
            arrows = dict.fromkeys(closure.firings, "implied")
            overlay = Overlay(arrows, [firing.arc, *firing.premises], nodes, implied=False)
            yield TraceFrame(f"{arrow(reason.edge)} follows, as {reason}.", firing.rule, overlay)
        end = f"No rule applies any more, with {counted(len(closure.firings), 'arrow')} implied."
        yield TraceFrame(self.known.why_no_dag or end, 5, Overlay())
