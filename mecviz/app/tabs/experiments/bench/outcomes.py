"""An experiment's outcomes in words, and how likely some rows make them."""

from collections.abc import Collection
from heapq import nlargest

from markupsafe import Markup

from mecviz.app.runtime.html import cells, h
from mecviz.core.cpdag import Cpdag
from mecviz.core.lab.weighing import Experiment, Posterior
from mecviz.core.marked import Node
from mecviz.text import arrow, counted, isolated, listed, percent

LISTED = 2  # outcomes; the rest share a row


def in_words(cpdag: Cpdag, node: Node, parents: Collection[Node]) -> str:
    """The arrows on the node's undirected edges; or where those are many, the causes among them."""
    near = cpdag.names(cpdag.neighbours[cpdag.index[node]])
    name = isolated(node)
    if not near:
        return "no new arrow"
    if len(near) == 1:
        return arrow((near[0], node) if near[0] in parents else (node, near[0]))
    if len(near) == 2:
        left, right = "→" if near[0] in parents else "←", "←" if near[1] in parents else "→"
        return f"{isolated(near[0])} {left} {name} {right} {isolated(near[1])}"
    causes = [other for other in near if other in parents]
    if len(causes) == len(near):
        return f"all {len(near):,} → {name}"
    return f"{listed(causes, 4)} → {name} → the rest" if causes else f"{name} → all {len(near):,}"


def chances(experiment: Experiment, evidence: Posterior) -> Markup:
    cpdag, probabilities, dags = experiment.known.cpdag, evidence.probabilities, experiment.outcomes
    how_many = LISTED + 1 if len(dags) == LISTED + 1 else LISTED
    first = nlargest(how_many, probabilities, key=probabilities.__getitem__)
    rows = [(in_words(cpdag, experiment.node, each), probabilities[each], dags[each]) for each in first]
    if rest := [each for each in dags if each not in first]:
        label = counted(len(rest), "other outcome")
        rows.append((label, sum(map(probabilities.__getitem__, rest)), sum(map(dags.__getitem__, rest))))
    lines = [
        h(
            "tr",
            cells(words, gauge(chance), percent(chance) if len(dags) > 1 else "100%", counted(left, "DAG")),
        )
        for words, chance, left in rows
    ]
    return h("table.chances", h("tbody", lines), aria_label="How likely each outcome is, and what it leaves")


def gauge(share: float) -> Markup:
    return h("span.gauge", style=f"width: {100 * share:.1f}%")
