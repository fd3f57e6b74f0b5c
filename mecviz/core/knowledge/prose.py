"""Knowledge in full sentences, as a paper would state it."""

from collections.abc import Iterator, Sequence

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.rules import ANY, ArrowRule, Names, TierRule, vertices_of
from mecviz.core.steps import Step
from mecviz.text import arrow, isolated, listed

MOST_NAMED = 30


def in_sentences(steps: Sequence[Step], graph: Numbered) -> list[str]:
    """State all that the steps say of the graph's nodes."""
    clauses = [clause for step in steps if not step.is_experiment for clause in _clauses(step, graph)]
    if len(clauses) > MOST_NAMED:
        clauses[MOST_NAMED:] = [f"{len(clauses) - MOST_NAMED:,} more statements of that kind"]
    sentences = [f"We assumed {'; '.join(clauses)}."] if clauses else []
    for step in steps:
        if step.is_experiment:
            sentences.append(_experiment(step))
    return sentences or ["We assumed no background knowledge."]


def _clauses(step: Step, graph: Numbered) -> Iterator[str]:
    def named(names: Names) -> str:
        return listed(graph.names(vertices_of(names, graph)), MOST_NAMED)

    if not step.rules:
        yield from (f"that {isolated(a)} directly causes {isolated(b)}" for a, b in step.arcs)
    for rule in step.rules:
        if isinstance(rule, TierRule):
            tiers = [tier for tier in rule.tiers if named(tier.members)]
            order = ", ".join(f"({i}) {named(tier.members)}" for i, tier in enumerate(tiers, 1))
            yield f"that no variable directly causes one in an earlier tier, with the tiers {order}"
            for i, tier in enumerate(tiers, 1):
                if tier.no_edges_within:
                    yield f"that no edge lies within tier {i}"
                if tier.causes_next_only:
                    yield f"that tier {i} causes only the next"
        elif isinstance(rule, ArrowRule) and named(rule.tails) and named(rule.heads):
            yield _arrows(rule, graph)
    if exceptions := [arrow((b, a)) for a, b in (*step.taken_back, *step.overruled)]:
        yield f"but we allowed {listed(exceptions, MOST_NAMED)}"


def _arrows(rule: ArrowRule, graph: Numbered) -> str:
    def side(names: Names) -> str:
        if ANY in names:
            return "any other variable"
        nodes = graph.names(vertices_of(names, graph))
        return listed(nodes, MOST_NAMED, "or" if rule.kind == "forbidden" else "and")

    tails, heads = side(rule.tails), side(rule.heads)
    if rule.kind == "joined":
        return f"that {tails} and {heads} share an edge"
    if rule.kind == "required":
        return f"that an arrow runs from {tails} to {heads}"
    spared = f", but for {listed(map(arrow, rule.spared), MOST_NAMED)}" if rule.spared else ""
    return f"that no arrow runs from {tails} to {heads}{spared}"


def _experiment(step: Step) -> str:
    targets, arrows = listed(step.targets, MOST_NAMED), listed(map(arrow, step.arcs), MOST_NAMED)
    if step.is_made_up:
        return f"An experiment on {targets} was only {step.origin}, so what follows from it is no finding."
    if step.overruled:
        return f"The result of an experiment on {targets} contradicts the graph, and was set aside."
    if step.is_from_rows:
        return f"Some rows came from an experiment on {targets}. {step.warning}".strip()
    return f"An experiment on {targets} showed {arrows or 'no further arrow'}. {step.warning}".strip()
