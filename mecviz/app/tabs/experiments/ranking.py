"""Which next? The experiments on single nodes, ranked, or the best set of each size."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from markupsafe import Markup

from mecviz.app.frame.glossary import term
from mecviz.app.runtime.html import action, cells, checkbox, h, joined, link, more, number, table
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import ranking_about, running, truth
from mecviz.app.tabs.experiments.marks import overlay
from mecviz.app.tabs.experiments.preview import preview
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.app.tabs.question import asking
from mecviz.core.lab import interventions
from mecviz.core.lab.interventions import Ranked
from mecviz.core.lab.target_sets import RankedSet
from mecviz.errors import TooHard
from mecviz.pausing import Paused
from mecviz.text import listed, short

COLUMNS = {"worst": "At worst", "expected": "Expected", "entropy": "Bits"}
NOTHING_MORE = "No allowed experiment would reveal anything more."


def rank(session: Session) -> Panel:
    view, vertex, excluded = (
        ExperimentsView.of(session),
        session.known.cpdag.vertex,
        session.document.excluded,
    )
    previewed = preview(session) if view.targets else None  # a tap is waiting for this
    if view.about and (question := asking.effect(session)):
        listing, bits = ranking_about.listing(session, question)
        marked = overlay(session, dict.fromkeys(list(bits)[:1], "best"), bits)
        body = previewed or joined(_about(session), listing, truth.line(session))
        return Panel(body, replace(marked, badge_legend="bits about it"))
    session.known.closure(session.among)  # the overlay needs it, and refining uses up the time slice
    if view.size > 1:
        return _best_sets(session, previewed)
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
    body = previewed or joined(
        _about(session), _caveats(ranked, progress), _listing(session, ranked), truth.line(session)
    )
    return Panel(body, overlay(session, styles, figures), unfinished=progress < 1)


def _best_sets(session: Session, previewed: Markup | None) -> Panel:
    """Show the best set, and below it what fewer targets would do."""
    view, graph, advice = ExperimentsView.of(session), session.graph, running.set_advice(session)
    found: list[RankedSet] = session.cached("best sets", list, (advice, view.size, view.by))
    refusal, unfinished = "", False
    try:
        while not found or len(found[-1].targets) > 1:
            found.append(advice.best(len(found[-1].targets) - 1 if found else view.size, view.by))
    except Paused:
        unfinished = True
    except TooHard as error:
        refusal = str(error)
    best = graph.vertices(found[0].targets if found else ())
    styles = dict.fromkeys(best, "best") | dict.fromkeys(
        graph.vertices(session.document.excluded), "excluded"
    )
    marked = overlay(session, styles, {})
    badges = dict.fromkeys(filter(session.on_show.vertices.__contains__, best), "★")
    listing = h(
        "div.scroll",
        bool(best)
        and table(_headings(session), [_set_row(session, each) for each in found], classes="ranking sets"),
        h("p.faint.small", _about_sets(found))
        if found
        else unfinished and h("p.faint", "Not worked out yet."),
        bool(refusal) and h("p.warning", refusal),
    )
    body = previewed or joined(_about(session), listing, truth.line(session))
    return Panel(body, replace(marked, badges=badges, badge_legend="the best set"), unfinished)


def _set_row(session: Session, found: RankedSet) -> Markup:
    names, vertices = listed(found.targets, 10), session.graph.vertices(found.targets)
    return h("tr", cells(link(names, running.aim_at_set, vertices)), _figures(found.figures, found.error))


def _about_sets(found: list[RankedSet]) -> str:
    if not found[0].targets:
        return NOTHING_MORE
    sentences = [
        "Each row is the best of its size."
        if all(each.proven for each in found)
        else "Random DAGs helped to choose these sets, so others may be better.",
        "≈ estimated; ≥ the worst found." if any(each.figures.outcomes is None for each in found) else "",
        "Tap a row to see its outcomes.",
    ]
    return " ".join(filter(None, sentences))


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
    lines = [_row(vertex(row.node), row, view.more, error) for row, error in useful[: session.view.rows]]
    lines += [
        _row(vertex(node), Ranked(node), view.more, allowed=False) for node in session.document.excluded
    ]
    headings = [*_headings(session), *(["Allowed"] if view.more else [])]
    return h(
        "div.scroll",
        not useful and h("p.faint", NOTHING_MORE),
        bool(lines) and table(headings, lines, classes="ranking"),
        more(session, len(useful) - session.view.rows, "node"),
    )


def _headings(session: Session) -> list[Any]:
    chosen = ExperimentsView.of(session).by
    sorters = (link(text, rank_by, by, aria_pressed=by == chosen) for by, text in COLUMNS.items())
    return [[term(session, "Intervene"), " on"], term(session, "Outcomes"), *sorters]


def _figures(row: Ranked, error: float) -> list[Markup]:
    assert row.worst is not None
    if row.outcomes is None:
        bits = h("span", _figure(row, "entropy"), title=f"±{2 * error:.1f}")
        return cells("many", _figure(row, "worst"), _figure(row, "expected"), bits)
    return cells(
        number(row.outcomes), number(row.worst, 6), _figure(row, "expected"), _figure(row, "entropy")
    )


def _row(v: int, row: Ranked, with_box: bool, error: float = 0, allowed: bool = True) -> Markup:
    absent = h("td", "not scored" if allowed else "cannot be manipulated", colspan=4)
    figures = absent if row.worst is None else _figures(row, error)
    box = checkbox("", allowed, running.allow, v, aria_label=f"{row.node} can be manipulated")
    name = link(str(row.node), running.aim, v, title=str(row.node), disabled=not allowed)
    return h("tr", cells(name), figures, with_box and cells(box), classes=None if allowed else "out")


def _figure(row: Ranked, by: str) -> str:
    value = {"worst": row.worst, "expected": row.expected, "entropy": row.bits}[by]
    assert value is not None
    mark = "" if row.outcomes else "≥ " if by == "worst" else "≈ "
    if isinstance(value, float):
        return f"{mark}{value:.1f}" if mark else f"{value:.2f}"
    if isinstance(value, Fraction) and value < 1000:
        return f"{mark}{float(value):.1f}"
    return mark + short(round(value), 6)


@action
def rank_by(session: Session, by: str) -> None:
    ExperimentsView.set(session, by=by)


@action
def rank_about(session: Session, about: bool) -> None:
    ExperimentsView.set(session, about=about)
