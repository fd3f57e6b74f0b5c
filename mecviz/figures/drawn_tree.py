"""Describe a drawn clique tree once, for the page and the figures."""

from collections.abc import Iterable
from typing import NamedTuple

from mecviz.core.explanation import Term
from mecviz.text import arrow, braces, counted

MOST_PREFIXES = 4


class Prefix(str):
    """These words name a forbidden prefix, and take its colour."""


class DrawnClique(NamedTuple):
    standing: str  # "in" adds DAGs, "empty" is consistent and adds none, "out" is ruled out
    name: str
    caption: list[str]
    separator: str  # "" at the root
    children: list[Term]  # those that are drawn


def drawn_tree(terms: Iterable[Term], most_names: int = 6) -> dict[Term, DrawnClique]:
    """Describe each term's clique. Parents must come before their children."""
    tree: dict[Term, DrawnClique] = {}
    for term in terms:
        name = f"{'✓' if term.consistent else '✗'} {braces(term.clique, most_names)}"
        separator = braces(term.separator, 5) if term.parent else ""
        tree[term] = DrawnClique(_standing(term), name, _caption(term), separator, [])
        if term.parent in tree:
            tree[term.parent].children.append(term)
    return tree


def _standing(term: Term) -> str:
    if not term.consistent:
        return "out"
    return "in" if term.count else "empty"


def prefixes(term: Term, between: str) -> list[str]:
    """List the term's longest forbidden prefixes, with `between` as an item between each two."""
    words: list[str] = ["…"] if len(term.forbidden_prefixes) > MOST_PREFIXES else []
    words += [Prefix(braces(prefix, 5)) for prefix in term.forbidden_prefixes[-MOST_PREFIXES:]]
    parts = words[:1]
    for word in words[1:]:
        parts += [between, word]
    return parts


def _caption(term: Term) -> list[str]:
    if term.ruled_out_by:
        return [f"0 DAGs · ruled out by {arrow(term.ruled_out_by)}"]
    rule = ["may not start with ", *prefixes(term, " or ")] if term.parent else ["no forbidden prefix"]
    return [f"{counted(term.count, 'DAG')} · ", *rule]
