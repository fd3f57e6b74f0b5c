"""Experiments: the ranking, the outcomes of a chosen target, and the truth that answers."""

from fractions import Fraction
from typing import Any

from markupsafe import Markup

from mecviz.core import interventions
from mecviz.core.interventions import Ranked
from mecviz.core.marked import Node
from mecviz.errors import TooHard
from mecviz.figures.charts import outcomes_chart
from mecviz.figures.looks import Bar
from mecviz.figures.svg import inline_svg
from mecviz.session import experiments
from mecviz.session.overlay import Overlay
from mecviz.session.state import Session
from mecviz.text import arrow, braces, counted, listed, short
from mecviz.widget.html import (
    Panel,
    action,
    button,
    cells,
    checkbox,
    does,
    h,
    joined,
    link,
    number,
    read_number,
    table,
    whole_number,
)
from mecviz.widget.panels.tree import more

MOST_BARS = 30
BADGES = {"worst": "left at worst", "expected": "expected left", "entropy": "bits"}
COLUMNS = {"worst": "At worst", "expected": "Expected", "entropy": "Bits"}


def rank(session: Session) -> Panel:
    mec, view = session.mec, session.view
    vertex, excluded = mec._cpdag.vertex, mec._setting.excluded
    ranked = interventions.ranking(mec, experiments.table(session), view.by, excluded)
    rows = [row for row in ranked if row.outcomes != 1]
    if view.targets:
        body = preview(session, may_suppose=True)
    else:
        lines = [_row(vertex(row.node), row, True) for row in rows[: view.rows]]
        lines += [_row(vertex(node), Ranked(node), False) for node in excluded]
        sorters = (
            link(text, rank_by, by, aria_pressed=str(by == view.by).lower()) for by, text in COLUMNS.items()
        )
        listing = table(["Intervene on", "Outcomes", *sorters, "Allowed"], lines, look="ranking")
        nothing = h("p.faint", "No allowed experiment would reveal anything more.")
        body = h(
            "div.scroll", not rows and nothing, bool(lines) and listing, more(len(rows) - view.rows, "node")
        )

    figures = {vertex(row.node): _figure(row, view.by) for row in rows}
    best = [v for v, text in figures.items() if text != "?" and text == _figure(rows[0], view.by)]
    looks = dict.fromkeys(best, "best") | dict.fromkeys(map(vertex, excluded), "excluded")
    return Panel(joined(body, _truth(session)), overlay(session, looks, figures))


def overlay(session: Session, looks: dict[int, str], badges: dict[int, str]) -> Overlay:
    """With the targets marked, and the edges that a chosen outcome or the truth would direct."""
    mec, view = session.mec, session.view
    cpdag, looks = mec._cpdag, looks | dict.fromkeys(view.targets, "aimed")
    arcs, legend = [], ""
    if view.outcome is not None:
        (v,) = view.targets
        parents = experiments.outcomes(session, mec.nodes[v])[view.outcome][0]
        arcs, legend = (
            [(u, v) if mec.nodes[u] in parents else (v, u) for u in cpdag.neighbours[v]],
            "this outcome",
        )
    elif view.truth_shown and not mec._setting.hidden:
        arcs, legend = cpdag.arcs(mec._setting.truth or ()), "the truth"
    decided = set(mec._closure(session.drawn).arcs)
    return Overlay(
        {arc: "shown" for arc in arcs if arc not in decided},
        (),
        looks,
        badges,
        legend=legend,
        badge_legend=BADGES[view.by],
    )


def preview(session: Session, may_suppose: bool) -> Markup:
    view, mec = session.view, session.mec
    nodes = [mec.nodes[v] for v in view.targets]
    tools = [
        button(f"Run do({listed(nodes, 3)})", run_experiment, look="primary"),
        may_suppose
        and len(nodes) == 1
        and button("Suppose we saw this", suppose_outcome, disabled=view.outcome is None),
        may_suppose and checkbox("several targets", view.several, aim_at_several),
        link("✕", clear_targets, aria_label="Back", look="last"),
    ]
    if len(nodes) > 1:
        return joined(
            h("div.bar", tools),
            h("p.faint.fill", "This reveals each edge with exactly one end among the targets."),
        )
    try:
        return joined(h("div.bar", tools), _chart(session, nodes[0], may_suppose))
    except TooHard as refusal:
        return joined(h("div.bar", tools), h("p.faint.fill", str(refusal)))


def _chart(session: Session, node: Node, may_suppose: bool) -> Markup:
    outcomes, chosen = experiments.outcomes(session, node), session.view.outcome
    bars = [
        Bar(braces(parents) if parents else "none", dags, "revealed")
        for parents, dags in outcomes[:MOST_BARS]
    ]
    caption = f"DAGs left for each set of parents of {node}: {counted(len(outcomes), 'outcome')}"
    caption += (
        f", the {MOST_BARS} likeliest drawn." if len(outcomes) > MOST_BARS else ". Tap a bar." * may_suppose
    )
    if chosen is not None:
        caption = (
            f"{node} has the parents {braces(outcomes[chosen][0])} in {counted(outcomes[chosen][1], 'DAG')}."
        )
    size = session.size("panel", less=104 if may_suppose else 72)
    svg = session.memo(
        "outcomes chart", lambda: inline_svg(outcomes_chart(bars, size, chosen)), (node, size, chosen)
    )
    return joined(
        h("p.faint.line", caption), h("div.chart", Markup(svg), data_pick="outcome", **does(pick_outcome))
    )


def _row(v: int, row: Ranked, allowed: bool) -> Markup:
    if row.worst is None:
        figures: Any = h("td", "too many outcomes" if allowed else "cannot be manipulated", colspan=4)
    else:
        figures = cells(
            number(row.outcomes or 0), number(row.worst, 6), _figure(row, "expected"), _figure(row, "entropy")
        )
    box = checkbox("", allowed, allow, v, aria_label=f"{row.node} can be manipulated")
    name = link(str(row.node), aim, v, disabled=not allowed)
    return h("tr", cells(name), figures, cells(box), look=None if allowed else "out")


def _figure(row: Ranked, by: str) -> str:
    value = {"worst": row.worst, "expected": row.expected, "entropy": row.bits}[by]
    if value is None:
        return "?"
    if isinstance(value, Fraction) and value < 1000:
        return f"{float(value):.1f}"
    return f"{value:.2f}" if isinstance(value, float) else short(round(value), 6)


def _truth(session: Session) -> Markup:
    setting, shown = session.mec._setting, session.view.truth_shown
    if setting.truth is not None and (against := interventions.ruling_out(session.mec, setting.truth)):
        text = h("span.warning", f"You have ruled the truth out: it lacks {listed(map(arrow, against), 2)}.")
    elif setting.truth is None or setting.hidden:
        text = h("span", "Truth: a hidden, uniform draw")
    else:
        text = h(
            "span", "Truth: the DAG that was loaded" if setting.seed is None else "Truth: a uniform draw"
        )
    label = "Reveal" if setting.truth is None or setting.hidden else "Hide" if shown else "Show"
    seed = whole_number("seed", "seed", setting.seed or 0)
    redraw = h(
        "form.tools", seed, h("button.button", "Draw", title="Draw a hidden truth"), **does(draw_truth)
    )
    return h("div.bar.note", text, button(label, reveal, label != "Hide"), redraw)


aim = action(experiments.aim)
reveal = action(experiments.reveal)


@action
def rank_by(session: Session, by: str) -> None:
    session.look(by=by)


@action
def allow(session: Session, v: int, allowed: bool) -> None:
    mec = session.mec
    others = [node for node in mec._setting.excluded if node != mec.nodes[v]]
    experiments.exclude(session, others if allowed else [*others, mec.nodes[v]])


@action
def aim_at_several(session: Session, several: bool) -> None:
    session.look(several=several, targets=session.view.targets[: None if several else 1])


@action
def clear_targets(session: Session) -> None:
    session.look(targets=(), outcome=None)


@action
def pick_outcome(session: Session, index: int) -> None:
    session.look(outcome=None if index == session.view.outcome else index)


@action
def run_experiment(session: Session) -> None:
    experiments.run(session, [session.mec.nodes[v] for v in session.view.targets])


@action
def suppose_outcome(session: Session) -> None:
    node = session.mec.nodes[session.view.targets[0]]
    experiments.suppose(
        session, node, list(experiments.outcomes(session, node)[session.view.outcome or 0][0])
    )


@action
def draw_truth(session: Session, fields: dict[str, str]) -> None:
    experiments.draw_truth(session, read_number(fields, "seed"))
