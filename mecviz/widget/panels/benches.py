"""The Experiments tab: the ranking, the challenge, or strategies compared."""

from statistics import fmean
from time import monotonic
from typing import Any

from markupsafe import Markup

from mecviz.figures.charts import curves_chart
from mecviz.figures.svg import inline_svg
from mecviz.session import experiments
from mecviz.session.state import Session
from mecviz.text import counted, listed
from mecviz.widget.html import (
    Panel,
    action,
    button,
    does,
    h,
    joined,
    read_number,
    switch,
    timer,
    whole_number,
)
from mecviz.widget.panels.experiments import overlay, preview, rank, reveal

BENCHES = {"rank": "Which next?", "challenge": "Challenge", "compare": "Compare strategies"}
SECONDS_A_TICK = 0.3


def benches(session: Session) -> Panel:
    if experiments.playing(session.mec):  # the ranking would give the game away
        return _playing(session)
    bench = session.view.bench
    panel = {"rank": rank, "challenge": _challenge, "compare": _compare}[bench](session)
    return panel._replace(html=joined(h("div.bar", switch(BENCHES, bench, pick_bench)), panel.html))


def _playing(session: Session) -> Panel:
    mec = session.mec
    score = h("b", f"Challenge {mec._setting.seed}: {counted(len(mec.steps), 'experiment')} so far")
    hint = h("p.faint.fill", "Tap a node of the graph to see what intervening on it could show.")
    body = preview(session, may_suppose=False) if session.view.targets else hint
    return Panel(
        joined(h("div.bar", score, button("Give up", reveal, True, look="last")), body),
        overlay(session, {}, {}),
    )


def _challenge(session: Session) -> Panel:
    setting = session.mec._setting
    seed = whole_number("Puzzle", "seed", (setting.seed or 0) + 1 if setting.challenge else 1)
    start = h("form.tools", seed, h("button.button.primary", "Start"), **does(start_challenge))
    if not setting.challenge:
        rules = (
            "One DAG of the class is hidden. Find it in as few single-node experiments as you can. "
            "The same puzzle number gives everyone the same DAG."
        )
        return Panel(joined(h("p", rules), h("div.bar", start)))
    player, greedy, par = experiments.result(session)
    scores = f"You {len(player) - 1} · greedy {len(greedy) - 1} · par {len(par)} ({listed(par, 4)})"
    chart = _curves(session, {"you": [player], "greedy": [greedy]}, len(par))
    return Panel(joined(chart, h("div.bar.note", h("b", scores), start)))


def _compare(session: Session) -> Panel:
    truths, seed = session.view.comparing or (20, 0)
    fields = whole_number("Truths", "truths", truths), whole_number("seed", "seed", seed)
    form = h("form.tools", fields, h("button.button.primary", "Compare"), **does(compare))
    comparison = experiments.comparison(session)
    if comparison is None:
        text = "Four ways to choose the next node, each played to the end against the same random truths."
        return Panel(joined(h("p", text), h("div.bar", form)))
    if comparison.played < comparison.size:
        bar = h("progress", max=comparison.size, value=comparison.played)
        return Panel(h("div.bar", bar, button("Stop", stop_comparing), timer(0, play_on)))
    means = (f"{name} {fmean(len(run) - 1 for run in runs):.1f}" for name, runs in comparison.curves.items())
    summary = h("p.faint.small", "Mean experiments: ", ", ".join(means))
    return Panel(joined(_curves(session, comparison.curves, None, 36), summary, h("div.bar", form)))


def _curves(session: Session, curves: dict[str, list[list[int]]], par: int | None, less: int = 0) -> Markup:
    return h("div.chart", Markup(inline_svg(curves_chart(curves, session.size("panel", 60 + less), par))))


@action
def pick_bench(session: Session, bench: Any) -> None:
    session.look(bench=bench, targets=(), outcome=None)


@action
def start_challenge(session: Session, fields: dict[str, str]) -> None:
    experiments.start_challenge(session, read_number(fields, "seed"))


@action
def compare(session: Session, fields: dict[str, str]) -> None:
    experiments.compare(session, read_number(fields, "truths"), read_number(fields, "seed"))


@action
def play_on(session: Session) -> None:
    until = monotonic() + SECONDS_A_TICK
    if comparison := experiments.comparison(session):
        for _ in comparison.plays():
            if monotonic() > until:
                break


@action
def stop_comparing(session: Session) -> None:
    session.look(comparing=None)
