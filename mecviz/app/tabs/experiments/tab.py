"""The Experiments tab: the ranking, a plan, the challenge, or strategies compared."""

from time import monotonic
from typing import Any, assert_never

from markupsafe import Markup

from mecviz.app.frame.status import made_up_beside_data
from mecviz.app.runtime.html import (
    action,
    button,
    chart,
    does,
    dropdown,
    h,
    joined,
    number_field,
    read_number,
    switch,
    timer,
)
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.experiments import challenge, planning
from mecviz.app.tabs.experiments.bench import collecting, directing, measured, recording, simulated
from mecviz.app.tabs.experiments.marks import overlay
from mecviz.app.tabs.experiments.preview import preview
from mecviz.app.tabs.experiments.ranking import rank
from mecviz.app.tabs.experiments.running import aim, compare, comparison, set_size
from mecviz.app.tabs.experiments.truth import reveal
from mecviz.app.tabs.experiments.view import (
    Bench,
    Collecting,
    Directing,
    ExperimentsView,
    Simulated,
    Ticking,
    Weighing,
    turn_to,
)
from mecviz.app.tabs.question import asking
from mecviz.core.lab.strategies import mean_experiments, par_mark
from mecviz.figures.charts.curves import curves_chart
from mecviz.figures.sheets.svg import inline_svg
from mecviz.text import counted, listed

MODES = {"rank": "Which next?", "plan": "Plan", "challenge": "Challenge", "compare": "Compare"}
SIZES = 2, 3, 4, 5, 7, 10
SECONDS_A_TICK = 0.3


def experiments(session: Session) -> Panel:
    notice = made_up_beside_data(session)
    panel = _in_front(session)
    return _under(h("p.warning.small", notice), panel) if notice else panel


def _in_front(session: Session) -> Panel:
    view = ExperimentsView.of(session)
    if view.bench is not None:
        return _bench(session, view.bench)
    if challenge.playing(session):  # the ranking would give the game away
        return _playing(session)
    panel = {"rank": rank, "plan": _plan, "challenge": _challenge, "compare": _compare}[view.mode](session)
    return _under(h("div.bar", switch(MODES, view.mode, pick_mode), _size_menu(session)), panel)


def _size_menu(session: Session) -> Markup | None:
    view = ExperimentsView.of(session)
    by_question = view.about and asking.effect(session)
    if view.mode != "compare" and (view.mode != "rank" or by_question):
        return None
    sizes = (size for size in SIZES if size < len(session.known.cpdag.counter.component_of))
    options = {str(size): counted(size, "target") for size in sorted({1, *sizes, view.size})}
    return dropdown(options, str(view.size), aria_label="Targets at once", classes="last", **does(pick_size))


def _under(top: Markup, panel: Panel) -> Panel:
    if callable(panel.html):
        return panel._replace(html=lambda: (joined(top, version) for version in panel.versions()))
    return panel._replace(html=joined(top, panel.html))


def _bench(session: Session, bench: Bench) -> Panel:
    match bench:
        case Simulated():
            return simulated.panel(session, bench.targets)
        case Collecting():
            return collecting.panel(session, bench)
        case Ticking():
            return recording.panel(session, bench, measured.offer(session))
        case Directing():
            return directing.panel(session, bench)
        case Weighing():
            return measured.panel(session, bench)
        case _:
            assert_never(bench)


def _plan(session: Session) -> Panel:
    if ExperimentsView.of(session).targets:
        return Panel(preview(session), overlay(session, {}, {}))
    return planning.panel(session)


def _puzzle(session: Session) -> int:
    truth = session.document.challenge and session.document.truth
    return (truth.seed or 0) if truth else 0


def _playing(session: Session) -> Panel:
    score = h("b", f"Challenge {_puzzle(session)}: {counted(len(session.known.steps), 'experiment')} so far")
    hint = h("p.faint.fill", "Tap a node of the graph to see what intervening on it could show.")
    body = preview(session, in_challenge=True) if ExperimentsView.of(session).targets else hint
    return Panel(
        joined(h("div.bar", score, button("Give up", reveal, True, classes="last")), body),
        overlay(session, {}, {}),
    )


def _challenge(session: Session) -> Panel:
    seed = number_field("Puzzle", "seed", _puzzle(session) + 1)
    start = h("form.tools", seed, h("button.button.primary", "Start"), **does(start_challenge))
    if not session.document.in_challenge:
        rules = (
            "One DAG of the class is hidden. Find it in as few single-node experiments as you can. "
            "You play against a greedy player, who always takes the most informative one. "
            "The same puzzle number gives everyone the same DAG."
        )
        return Panel(joined(h("p", rules), h("div.bar", start)))
    player, greedy, par = challenge.result(session)
    scores = f"You {len(player) - 1} · greedy {len(greedy) - 1} · par {len(par)}"
    hindsight = h("p.faint.small", f"Par is what hindsight would have needed: {listed(par, 4)}.")
    chart = _curves(session, {"you": [player], "greedy": [greedy]}, (len(par), ""), 22)
    return Panel(joined(chart, hindsight, h("div.bar.note", h("b", scores), start)))


def _compare(session: Session) -> Panel:
    truths, seed = ExperimentsView.of(session).comparing or (20, 0)
    fields = number_field("Truths", "truths", truths), number_field("seed", "seed", seed)
    form = h("form.tools", fields, h("button.button.primary", "Compare"), **does(start_comparing))
    runs = comparison(session)
    if runs is None:
        text = (
            "Five ways to choose the next experiment, each played to the end against the same random truths."
        )
        return Panel(joined(h("p", text), h("div.bar", form)))
    if runs.played < runs.games:
        bar = h("progress", max=runs.games, value=runs.played)
        return Panel(h("div.bar", bar, button("Stop", stop_comparing), timer(0, play_on)))
    means = (f"{name} {mean:.1f}" for name, mean in mean_experiments(runs.curves).items())
    summary = h("p.faint.small", "Mean experiments: ", ", ".join(means))
    drawn = _curves(session, runs.curves, par_mark(runs.par, runs.size), 36)
    return Panel(joined(drawn, summary, h("div.bar", form)))


def _curves(
    session: Session, curves: dict[str, list[list[int]]], par: tuple[float, str], taken: int
) -> Markup:
    svg = inline_svg(curves_chart(curves, session.size("panel", 60 + taken), *par))
    return chart(svg, "DAGs left after each experiment")


@action
def pick_mode(session: Session, mode: Any) -> None:
    turn_to(session, mode, targets=(), outcome=None, bench=None)


@action
def pick_size(session: Session, size: str) -> None:
    set_size(session, int(size))


@action
def start_challenge(session: Session, fields: dict[str, str]) -> None:
    challenge.start(session, read_number(fields, "seed"))


@action
def start_comparing(session: Session, fields: dict[str, str]) -> None:
    compare(
        session, read_number(fields, "truths"), read_number(fields, "seed"), ExperimentsView.of(session).size
    )


@action
def play_on(session: Session) -> None:
    until = monotonic() + SECONDS_A_TICK
    if runs := comparison(session):
        for _ in runs.plays():
            if monotonic() > until:
                break


@action
def stop_comparing(session: Session) -> None:
    ExperimentsView.set(session, comparing=None)


EXPERIMENTS = Tab("experiments", "Experiments", experiments, tall=True, tap_node=aim)
