"""Describe a clique's box once, for the page, the figures and TikZ."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import factorial
from typing import Literal, NamedTuple

from mecviz.core.explanation import Component, Term
from mecviz.core.marked import Node
from mecviz.counting.algorithm2_valid_perm import verdicts
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.graphs.basics import Arc
from mecviz.text import arrow, braces, counted, isolated, listed, short

LARGEST_TILED = 4  # nodes, which have 24 orders; a larger clique gets a bar in three parts
MOST_NAMES = 8  # in a box
MOST_TERMS, MOST_FACTORS = 8, 6  # in the sum

Fate = Literal["counted", "forbidden", "against"]
Standing = Literal["in", "empty", "out"]  # it adds DAGs, is K-consistent and adds none, or is ruled out
FATES: tuple[Fate, ...] = ("counted", "forbidden", "against")


class Order(NamedTuple):
    """One order of a clique, and why it is counted or not."""

    places: tuple[int, ...]  # in `Term.clique`
    fate: Fate
    prefix: int  # how many of its first nodes make a forbidden prefix


class Phrase(NamedTuple):
    """Some words, and the role whose colour they take."""

    role: str
    words: str


def standing_of(term: Term) -> Standing:
    if term.count:
        return "in"
    return "empty" if term.consistent else "out"


class DrawnClique:
    """What a clique's box says."""

    def __init__(self, term: Term) -> None:
        self.term, self.standing = term, standing_of(term)
        self.sign = "✗" if self.standing == "out" else "✓"
        self.name = f"{self.sign} {braces(term.clique, MOST_NAMES)}"
        self.has_short_names = all(len(str(node)) <= 2 for node in term.clique)

    @cached_property
    def groups(self) -> list[list[str]]:
        """List the names: those of the smallest prefix, those that each next one adds, and then the rest."""
        seen: set[Node] = set()
        groups: list[list[str]] = []
        for nodes in (*self.term.forbidden_prefixes, self.term.clique):
            groups.append([isolated(node) for node in nodes if node not in seen])
            seen.update(nodes)
        if len(seen) <= MOST_NAMES:
            return groups
        *prefixes, rest = groups  # too many to nest, so the separator stands for all the prefixes
        shared = [name for group in prefixes for name in group]
        return [_cut(group, MOST_NAMES // 2) for group in (shared, rest) if group]

    @cached_property
    def tally(self) -> dict[Fate, int]:
        """Count the orders of each fate."""
        agreeing, phi = self.term.consistent_orders, self.term.phi
        return {
            "counted": phi,
            "forbidden": agreeing - phi,
            "against": factorial(len(self.term.clique)) - agreeing,
        }

    @cached_property
    def orders(self) -> tuple[Order, ...]:
        """List the orders by their fates, or none if there are too many for tiles."""
        term = self.term
        if len(term.clique) > LARGEST_TILED:
            return ()
        place = term.clique.index
        return _orders(
            len(term.clique),
            tuple(frozenset(map(place, prefix)) for prefix in term.forbidden_prefixes),
            frozenset((place(a), place(b)) for a, b in term.known_arrows()),
        )

    def lettering(self, order: Order) -> tuple[str, str]:
        """Write an order on its tile, as its forbidden prefix and the rest. Long names leave it blank."""
        if not self.has_short_names:
            return "", ""
        names = [isolated(self.term.clique[place]) for place in order.places]
        gap = "" if all(len(str(node)) == 1 for node in self.term.clique) else " "
        return "".join(name + gap for name in names[: order.prefix]), gap.join(names[order.prefix :])

    @cached_property
    def remarks(self) -> list[Phrase]:
        """Say what became of the orders, or why the clique is ruled out."""
        term = self.term
        if against := term.ruled_out_by:
            return [Phrase("out", f"Not K-consistent. Starting here {would_reverse(against)}.")]
        phi, forbidden, contrary = self.tally.values()
        remarks = [Phrase("counted", f"{short(phi)} counted")]
        if forbidden:
            starts = listed((listed(prefix, 4) for prefix in term.forbidden_prefixes[-3:]), last="or with")
            verb, their = ("starts", "its") if forbidden == 1 else ("start", "their")
            words = f"{short(forbidden)} {verb} with {starts}, so a box nearer the root has {their} DAGs"
            remarks.append(Phrase("forbidden", words))
        if contrary:
            arrows = listed(map(arrow, term.known_arrows()), 3, "or")
            remarks.append(Phrase("against", f"{short(contrary)} against {arrows}"))
        if phi and not term.rest:
            remarks.append(Phrase("out", "but what is left has no DAG"))
        return remarks

    @property
    def product(self) -> str:
        """Write Φ × the rest, in words."""
        term = self.term
        if self.standing == "out":
            return "0"
        return f"{counted(term.phi, 'order')} × {counted(term.rest, 'way')} to finish = {short(term.count)}"


def would_reverse(known: tuple[Node, Node]) -> str:
    return f"would point {arrow(known[::-1])}, against {arrow(known)}"


def the_sum(components: Sequence[Component], count: int) -> list[Phrase]:
    """Write the count as a sum over cliques and a product over components, as far as there is room."""
    shown = components[:MOST_FACTORS]
    in_full = sum(component.clique_count for component in shown) <= MOST_TERMS
    phrases = []
    for component in shown:
        terms = [Phrase("in", short(component.count, 9))]
        if in_full and component.clique_count > 1:
            each = (Phrase(standing_of(term), short(term.count, 6)) for term in component.terms)
            terms = [part for term in each for part in (Phrase("", " + "), term)][1:]
            terms = [Phrase("", "("), *terms, Phrase("", ")")] if len(components) > 1 else terms
        phrases += [Phrase("", " × "), *terms]
    if len(components) > len(shown):
        phrases.append(Phrase("", " × …"))
    total = Phrase("total", short(count))
    return [*phrases[1:], Phrase("", " = "), total] if len(phrases) > 2 else [total]


def _cut(names: list[str], most: int) -> list[str]:
    return names if len(names) <= most else [*names[: most - 1], f"+{len(names) - most + 1:,}"]


@lru_cache(maxsize=1024)  # cliques of one shape share them, from tap to tap
def _orders(size: int, prefixes: tuple[frozenset[int], ...], arcs: frozenset[Arc]) -> tuple[Order, ...]:
    orders = [
        Order(order, "against" if violated else "forbidden" if prefix else "counted", len(prefix or ()))
        for order, violated, prefix in verdicts(frozenset(range(size)), prefixes, CliqueKnowledge(arcs))
    ]
    return tuple(sorted(orders, key=lambda order: FATES.index(order.fate)))
