"""A chosen target: the outcomes that it could show, and the ways to go on."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, button, chart, checkbox, does, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.experiments.bench import collecting, recording
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.marked import Node
from mecviz.errors import TooHard
from mecviz.figures.charts.outcomes import outcomes_chart
from mecviz.figures.charts.reduction import Bar
from mecviz.figures.sheets.svg import inline_svg
from mecviz.text import braces, counted, listed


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
    top = h("div.bar", tools, link("✕", clear_targets, aria_label="Back", classes="last"))
    others = not in_challenge and h(
        "div.bar",
        len(nodes) == 1 and button("Suppose we saw this", suppose_outcome, disabled=view.outcome is None),
        checkbox("several targets", view.several, aim_at_several),
    )
    if len(nodes) > 1:
        body = h("p.faint.fill", "This reveals each edge with exactly one end among the targets.")
    else:
        try:
            body = _chart(session, nodes[0], may_suppose=not in_challenge)
        except TooHard as refusal:
            body = h("p.faint.fill", str(refusal))
    return joined(top, body, others)


def _chart(session: Session, node: Node, may_suppose: bool) -> Markup:
    (outcomes, how_many), chosen = running.outcomes(session, node), ExperimentsView.of(session).outcome
    bars = [Bar(braces(parents) if parents else "none", dags, "revealed") for parents, dags in outcomes]
    caption = f"DAGs left for each set of parents of {node}: "
    if how_many is None:
        caption = f"{node} has too many outcomes to list. DAGs left by the {len(bars)} likeliest found:"
    elif how_many > len(bars):
        caption += f"{counted(how_many, 'outcome')}, the {len(bars)} likeliest drawn."
    else:
        caption += counted(how_many, "outcome") + (". Tap a bar." if may_suppose else "")
    if chosen is not None:
        caption = (
            f"{node} has the parents {braces(outcomes[chosen][0])} in {counted(outcomes[chosen][1], 'DAG')}."
        )
    size = session.size("panel", 104 if may_suppose else 72)
    svg = session.cached_for_knowledge(
        "outcomes chart",
        lambda: inline_svg(outcomes_chart(bars, size, chosen, for_page=True)),
        (node, size, chosen),
    )
    return joined(h("p.faint.line", caption), chart(svg, caption, data_pick="outcome", **does(pick_outcome)))


@action
def aim_at_several(session: Session, several: bool) -> None:
    targets = ExperimentsView.of(session).targets
    ExperimentsView.set(session, several=several, targets=targets if several else targets[:1])


@action
def clear_targets(session: Session) -> None:
    ExperimentsView.set(session, targets=(), outcome=None)


@action
def pick_outcome(session: Session, index: int) -> None:
    ExperimentsView.set(session, outcome=None if index == ExperimentsView.of(session).outcome else index)


@action
def run_experiment(session: Session) -> None:
    running.run(session, ExperimentsView.of(session).targets)


@action
def suppose_outcome(session: Session) -> None:
    view = ExperimentsView.of(session)
    parents, _ = running.outcomes(session, view.targets[0]).likeliest[view.outcome or 0]
    running.suppose(session, view.targets[0], parents)
