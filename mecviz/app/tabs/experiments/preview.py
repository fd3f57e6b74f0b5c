"""The chosen targets: the outcomes that they could show, and the ways to go on."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, button, chart, checkbox, does, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.experiments.bench import collecting, directing, recording
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.marked import Node, Pair
from mecviz.errors import TooHard
from mecviz.figures.charts.outcomes import outcomes_chart
from mecviz.figures.charts.reduction import Bar
from mecviz.figures.sheets.sheet import PAGE_PAPER
from mecviz.figures.sheets.svg import inline_svg
from mecviz.text import arrow, braces, counted, isolated, listed


def preview(session: Session, in_challenge: bool = False) -> Markup:
    """The challenge allows nothing but to simulate."""
    view = ExperimentsView.of(session)
    nodes = view.targets
    label = f"Simulate do({listed(nodes, 3)})"
    tools = [button(label, run_experiment, classes="primary shrinking", title=label)]
    if len(nodes) == 1 and not in_challenge:
        v = session.graph.index[nodes[0]]
        tools += [
            button("Collect rows", collecting.collect_rows, v, 1, title="Simulate it one row at a time"),
            button("Record", recording.tick_result, v, title="Enter the result of a real experiment"),
        ]
    elif not in_challenge:
        tools.append(button("Record", directing.direct_result, title="Enter the result of a real experiment"))
    top = h("div.bar", tools, link("✕", clear_targets, aria_label="Back", classes="last"))
    others = not in_challenge and h(
        "div.bar",
        button("Suppose we saw this", suppose_outcome, disabled=view.outcome is None),
        checkbox("several targets", view.several, aim_at_several),
    )
    try:
        bars, caption = (
            _of_set(session, nodes) if len(nodes) > 1 else _of_node(session, nodes[0], not in_challenge)
        )
    except TooHard as refusal:
        return joined(top, h("p.faint.fill", str(refusal)), others)
    size, chosen = session.size("panel", 72 if in_challenge else 104), view.outcome
    svg = session.cached_for_knowledge(
        "outcomes chart",
        lambda: inline_svg(outcomes_chart(bars, size, chosen, PAGE_PAPER)),
        (nodes, size, chosen),
    )
    drawn = chart(svg, caption, data_pick="outcome", **does(pick_outcome))
    return joined(top, h("p.faint.line", caption, title=caption), drawn, others)


def _of_node(session: Session, node: Node, may_suppose: bool) -> tuple[list[Bar], str]:
    (outcomes, how_many), chosen = running.outcomes(session, node), ExperimentsView.of(session).outcome
    bars = [Bar(braces(parents) if parents else "none", dags, "revealed") for parents, dags in outcomes]
    if chosen is not None:
        parents, dags = outcomes[chosen]
        return bars, f"{node} has the parents {braces(parents)} in {counted(dags, 'DAG')}."
    if how_many is None:
        return bars, f"{node} has too many outcomes to list. DAGs left by the {len(bars)} likeliest found:"
    return bars, f"DAGs left for each set of parents of {node}: {_how_many(how_many, len(bars), may_suppose)}"


def _of_set(session: Session, nodes: tuple[Node, ...]) -> tuple[list[Bar], str]:
    """An outcome is known by its new arrows into the targets, since the others point out of them."""
    (outcomes, how_many), chosen = running.joint_outcomes(session, nodes), ExperimentsView.of(session).outcome
    graph, targets = session.graph, session.graph.vertices(nodes)
    decided = set(session.known.closure().arcs)
    inwards = [
        [graph.pair(arc) for arc in sorted(arcs - decided) if arc[1] in targets] for arcs, _ in outcomes
    ]
    bars = [
        Bar(", ".join(map(_unbroken, arrows)) or "none", dags, "revealed")
        for arrows, (_, dags) in zip(inwards, outcomes, strict=True)
    ]
    if chosen is not None:
        words = f"{listed(map(arrow, inwards[chosen]), 4)}; the rest" if inwards[chosen] else "all new arrows"
        return bars, f"{counted(outcomes[chosen][1], 'DAG')}: {words} point out of the targets."
    if how_many is None:
        return bars, f"Too many outcomes to list. DAGs left by the {len(bars)} likeliest found:"
    return bars, f"DAGs left, by the new arrows into the targets: {_how_many(how_many, len(bars), True)}"


def _unbroken(pair: Pair) -> str:
    """Write an arrow with no space, at which a bar's label would wrap."""
    return "→".join(map(isolated, pair))


def _how_many(outcomes: int, drawn: int, may_suppose: bool) -> str:
    if outcomes > drawn:
        return f"{counted(outcomes, 'outcome')}, the {drawn} likeliest drawn."
    return counted(outcomes, "outcome") + (". Tap a bar." if may_suppose else "")


@action
def aim_at_several(session: Session, several: bool) -> None:
    targets = ExperimentsView.of(session).targets
    ExperimentsView.set(session, several=several, targets=targets if several else targets[:1], outcome=None)


@action
def clear_targets(session: Session) -> None:
    ExperimentsView.set(session, targets=(), outcome=None)


@action
def pick_outcome(session: Session, index: int) -> None:
    ExperimentsView.set(session, outcome=None if index == ExperimentsView.of(session).outcome else index)


@action
def run_experiment(session: Session) -> None:
    running.run(session, list(ExperimentsView.of(session).targets))


@action
def suppose_outcome(session: Session) -> None:
    view = ExperimentsView.of(session)
    if len(view.targets) > 1:
        arcs, _ = running.joint_outcomes(session, view.targets)[0][view.outcome or 0]
        running.suppose_arrows(session, view.targets, arcs)
    else:
        parents, _ = running.outcomes(session, view.targets[0]).likeliest[view.outcome or 0]
        running.suppose(session, view.targets[0], parents)
