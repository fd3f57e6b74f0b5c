"""Experiments: the ranking, the outcomes of a chosen target, and the truth that answers."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import term
from mecviz.app.runtime.html import (
    action,
    button,
    cells,
    chart,
    checkbox,
    does,
    h,
    joined,
    link,
    more,
    number,
    number_field,
    read_number,
    table,
)
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import ranking_about, running
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.app.tabs.question import asking
from mecviz.core.lab import interventions
from mecviz.core.lab.interventions import Ranked
from mecviz.core.marked import Node
from mecviz.document import truths
from mecviz.errors import TooHard
from mecviz.figures.charts.outcomes import outcomes_chart
from mecviz.figures.charts.reduction import Bar
from mecviz.figures.sheets.svg import inline_svg
from mecviz.pausing import Paused
from mecviz.text import arrow, braces, counted, listed, short

MOST_BADGES = 5
BADGES = {"worst": "left at worst", "expected": "expected left", "entropy": "bits"}
COLUMNS = {"worst": "At worst", "expected": "Expected", "entropy": "Bits"}


def rank(session: Session) -> Panel:
    view, vertex, excluded = (
        ExperimentsView.of(session),
        session.known.cpdag.vertex,
        session.document.excluded,
    )
    previewed = preview(session, may_suppose=True) if view.targets else None  # a tap is waiting for this
    if view.about and (question := asking.effect(session)):
        listing, bits = ranking_about.listing(session, question)
        marked = overlay(session, dict.fromkeys(list(bits)[:1], "best"), bits)
        body = previewed or joined(_about(session), listing)
        return Panel(joined(body, _truth(session)), replace(marked, badge_legend="bits about it"))
    session.known.closure(session.among)  # the overlay needs it, and refining uses up the time slice
    advice = running.advice(session)
    try:
        advice.refine()
    except Paused:
        if not (advice.ranking.usable or previewed):
            raise
    ranked = advice.rows(view.by) if advice.ranking.usable else []
    rows = [row for row, _ in ranked if row.outcomes != 1 and row.bits is not None]
    figures = {vertex(row.node): _figure(row, view.by) for row in rows}
    leading = next(iter(figures.values()), None)
    best = [v for v, text in figures.items() if text == leading]
    styles = dict.fromkeys(best, "best") | dict.fromkeys(map(vertex, excluded), "excluded")
    progress = advice.ranking.progress
    body = previewed or joined(_about(session), _caveats(ranked, progress), _listing(session, ranked))
    return Panel(joined(body, _truth(session)), overlay(session, styles, figures), unfinished=progress < 1)


def _about(session: Session) -> Markup | None:
    question = asking.effect(session)
    label = question and f"Rank by whether {question.x} affects {question.y}"
    return h("div.bar", checkbox(label, ExperimentsView.of(session).about, rank_about)) if label else None


def _caveats(ranked: list[tuple[Ranked, float]], progress: float) -> Markup:
    rows = [row for row, _ in ranked]
    errors = [error for row, error in ranked if row.outcomes is None and row.bits is not None]
    estimated = bool(errors) and f"≈ estimated, the first to ±{2 * errors[0]:.1f} bits; ≥ the worst found. "
    unscored = interventions.left_unscored(rows)
    return joined(
        progress < 1 and h("div.bar", h("span.faint", "Provisional"), h("progress", value=f"{progress:.2f}")),
        bool(estimated or unscored) and h("p.faint.small", estimated, h("span.warning", unscored)),
    )


def _listing(session: Session, ranked: list[tuple[Ranked, float]]) -> Markup:
    view, vertex = ExperimentsView.of(session), session.known.cpdag.vertex
    useful = [(row, error) for row, error in ranked if row.outcomes != 1]
    lines = [_row(vertex(row.node), row, error) for row, error in useful[: session.view.rows]]
    lines += [_row(vertex(node), Ranked(node), allowed=False) for node in session.document.excluded]
    sorters = (link(text, rank_by, by, aria_pressed=by == view.by) for by, text in COLUMNS.items())
    return h(
        "div.scroll",
        not useful and h("p.faint", "No allowed experiment would reveal anything more."),
        bool(lines)
        and table(
            [[term(session, "Intervene"), " on"], term(session, "Outcomes"), *sorters, "Allowed"],
            lines,
            classes="ranking",
        ),
        more(session, len(useful) - session.view.rows, "node"),
    )


def overlay(session: Session, styles: dict[int, str], badges: dict[int, str]) -> Overlay:
    """With the targets marked, and the edges that a chosen outcome or the truth would direct.

    `badges` come best first.
    """
    known, view = session.known, ExperimentsView.of(session)
    cpdag, styles = known.cpdag, styles | dict.fromkeys(known.cpdag.vertices(view.targets), "aimed")
    arcs, legend, truth = [], "", session.document.truth
    if view.outcome is not None:
        (v,), (parents, _) = (
            cpdag.vertices(view.targets),
            running.outcomes(session, *view.targets).likeliest[view.outcome],
        )
        arcs = [(u, v) if cpdag.nodes[u] in parents else (v, u) for u in cpdag.neighbours[v]]
        legend = "this outcome"
    elif view.truth_shown and truth and not truth.hidden:
        arcs, legend = list(cpdag.free_arcs(truth.arrows)), "the truth"
    decided = set(known.closure(session.among).arcs)
    return Overlay(
        {arc: "shown" for arc in arcs if arc not in decided},
        (),
        styles,
        {v: badges[v] for v in islice(filter(session.on_show.vertices.__contains__, badges), MOST_BADGES)},
        legend=legend,
        badge_legend=BADGES[view.by],
    )


def preview(session: Session, may_suppose: bool) -> Markup:
    view = ExperimentsView.of(session)
    nodes = view.targets
    tools = [
        button(f"Run do({listed(nodes, 3)})", run_experiment, classes="primary"),
        may_suppose
        and len(nodes) == 1
        and button("Suppose we saw this", suppose_outcome, disabled=view.outcome is None),
        may_suppose and checkbox("several targets", view.several, aim_at_several),
        link("✕", clear_targets, aria_label="Back", classes="last"),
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


def _row(v: int, row: Ranked, error: float = 0, allowed: bool = True) -> Markup:
    if row.worst is None:
        figures: Any = h("td", "not scored" if allowed else "cannot be manipulated", colspan=4)
    elif row.outcomes is None:
        bits = h("span", _figure(row, "entropy"), title=f"±{2 * error:.1f}")
        figures = cells("many", _figure(row, "worst"), _figure(row, "expected"), bits)
    else:
        figures = cells(
            number(row.outcomes), number(row.worst, 6), _figure(row, "expected"), _figure(row, "entropy")
        )
    box = checkbox("", allowed, allow, v, aria_label=f"{row.node} can be manipulated")
    name = link(str(row.node), running.aim, v, title=str(row.node), disabled=not allowed)
    return h("tr", cells(name), figures, cells(box), classes=None if allowed else "out")


def _figure(row: Ranked, by: str) -> str:
    value = {"worst": row.worst, "expected": row.expected, "entropy": row.bits}[by]
    assert value is not None
    mark = "" if row.outcomes else "≥ " if by == "worst" else "≈ "
    if isinstance(value, float):
        return f"{mark}{value:.1f}" if mark else f"{value:.2f}"
    if isinstance(value, Fraction) and value < 1000:
        return f"{mark}{float(value):.1f}"
    return mark + short(round(value), 6)


def _truth(session: Session) -> Markup:
    truth = session.document.truth
    hidden = not truth or truth.hidden
    if truth and (against := interventions.ruling_out(session.known, truth.arrows)):
        text = h("span.warning", f"You have ruled the truth out: it lacks {listed(map(arrow, against), 2)}.")
    else:
        text = h("span", f"Truth: {truths.describe(session.document)}")
    label = "Reveal" if hidden else "Hide" if ExperimentsView.of(session).truth_shown else "Show"
    seed = number_field("seed", "seed", (truth.seed or 0) if truth else 0)
    redraw = h(
        "form.tools", seed, h("button.button", "Draw", title="Draw a hidden truth"), **does(draw_truth)
    )
    return h("div.bar.note", text, button(label, running.reveal, label != "Hide"), redraw)


@action
def rank_by(session: Session, by: str) -> None:
    ExperimentsView.set(session, by=by)


@action
def rank_about(session: Session, about: bool) -> None:
    ExperimentsView.set(session, about=about)


@action
def allow(session: Session, v: int, allowed: bool) -> None:
    node = session.graph.nodes[v]
    others = [other for other in session.document.excluded if other != node]
    running.exclude(session, others if allowed else [*others, node])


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
    node = ExperimentsView.of(session).targets[0]
    running.suppose(
        session, node, running.outcomes(session, node).likeliest[ExperimentsView.of(session).outcome or 0][0]
    )


@action
def draw_truth(session: Session, fields: dict[str, str]) -> None:
    running.draw_truth(session, read_number(fields, "seed"))
