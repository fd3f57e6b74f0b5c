"""Show the paper's algorithms, one step at a time, on the graph and knowledge at hand."""

import re

from mecviz.app.runtime.html import action, button, does, h, joined, switch, timer
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.steps import trace
from mecviz.app.tabs.steps.narration import PSEUDOCODE, TITLES
from mecviz.app.tabs.steps.trace import StepsView

MILLISECONDS_A_STEP = 1100


def steps(session: Session) -> Panel:
    view, recorded = StepsView.of(session), trace.trace(session)
    with session.known.working():
        index = recorded.reach(view.frame)
    frame, last = recorded.frames[index], len(recorded.frames) - 1
    lines = enumerate(PSEUDOCODE[view.algorithm])
    controls = [
        button("‹", step_by, -1, aria_label="Back", disabled=not index),
        button("Pause" if view.playing else "Play", play, not view.playing, classes="play"),
        button("›", step_by, 1, aria_label="Forward", disabled=index == last),
        h("input", type="range", min=0, max=last, value=index, aria_label="Step", **does(step_to)),
        h("span.faint", f"{index + 1} of {last + 1}{'' if recorded.complete else '+'}"),
        view.playing and timer(MILLISECONDS_A_STEP, play_next),
    ]
    from_clique = view.algorithm in ("lbfs", "valid-perm")
    reason = session.known.why_no_dag
    html = joined(
        h(
            "div.bar",
            switch(TITLES, view.algorithm, pick_algorithm),
            from_clique and h("span.faint", "pick a clique in the tree"),
        ),
        h("div.bar", controls),
        reason not in ("", frame.sentence) and h("p.note.zero", reason),
        h(
            "div.stage",
            h(
                "ol.code",
                (h("li", text, aria_current="step" if i == frame.line else None) for i, text in lines),
            ),
            h(
                "div.scroll",
                h("p.sentence", _unbroken(frame.sentence)),
                h("div.tokens", (h("span", token.text, classes=token.style) for token in frame.tokens)),
            ),
        ),
    )
    return Panel(html, frame.overlay)


def _unbroken(sentence: str) -> list[str]:
    """Keep each set on one line where it fits."""
    return [
        h("span.set", part) if i % 2 else part
        for i, part in enumerate(re.split(r"(\{[^{}]*\}\S*)", sentence))
    ]


@action
def pick_algorithm(session: Session, algorithm: str) -> None:
    StepsView.set(session, algorithm=algorithm, frame=0, playing=False)


@action
def step_to(session: Session, index: str) -> None:
    trace.seek(session, int(index))


@action
def step_by(session: Session, by: int) -> None:
    trace.seek(session, StepsView.of(session).frame + by)


@action
def play(session: Session, playing: bool) -> None:
    at_end = StepsView.of(session).frame + 1 == len(trace.trace(session).frames)
    trace.seek(session, 0 if playing and at_end else StepsView.of(session).frame, playing)


@action
def play_next(session: Session) -> None:
    if StepsView.of(session).playing:
        trace.seek(session, StepsView.of(session).frame + 1, playing=True)


STEPS = Tab("steps", "Steps", steps, tall=True)
