"""The guide's part of the page: its words and buttons above, and a plainer frame round the graph."""

import re
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.guide.contents import CHAPTERS, SCENES
from mecviz.app.guide.scene import Chapter, Scene, said, total
from mecviz.app.guide.visiting import leave_guide, make_guess, open_scene
from mecviz.app.runtime.html import button, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.text import short

TAGLINE = "What data can and cannot say about causes"
SKIP, BACK_TO_WORK = "Skip to the explorer", "Back to my work"
HOW_TO_POINT = "A tap points a line towards the nearer end."
HOW_TO_TURN = "Tap your arrow to turn it round, and again to take it back."
PARTS = ("graph", "count", "status", "captions", "reroot")  # which guide.css can leave out
_SIGN = re.compile(r" ([→←+×=]) ")  # at which no line should break
_MARKED = re.compile(r"\[(\w+): ([^\]]+)\]")


def regions(session: Session, scene: Scene, usual: dict[str, Any], busy: Markup | None) -> dict[str, Any]:
    """Adapt the `usual` count and graph to a scene."""
    has_status = "status" in scene.shows or busy or session.message.tone == "error"
    return usual | {
        "header": header(session, scene),
        "statusbar": usual["statusbar"] if has_status else "",
        "graphbar": _bar(session, scene),
        "legend": joined("legend" in scene.shows and usual["legend"], _hint(session, scene)),
        "marks": usual["marks"] | {"assumable": False},  # the count under the pointer would spoil a guess
    }


def marked(session: Session, scene: Scene, overlay: Overlay) -> Overlay:
    """Highlight the edge that the learner should tap."""
    if scene.task and scene.task.edge and not scene.is_done(session):
        return replace(overlay, lit=session.graph.arcs([scene.task.edge]))
    return overlay


def pane(scene: Scene, body: Markup) -> Markup:
    """Wrap a scene's own panel, which has no tabs. An empty body stays empty."""
    return h("div.pane.tall", body, data_tab=f"guide-{scene.name}") if body else Markup()


def header(session: Session, scene: Scene, opening_only: bool = False) -> Markup:
    """Show the scene's title and words, and the ways to other scenes.

    `opening_only` leaves out the guess and the task, for a picture that is yet to come.
    """
    words = _opening(session, scene) if opening_only else _words(session, scene)
    has_work = session.guide and session.guide.work_in_address
    chapter = next(chapter for chapter in CHAPTERS if scene in chapter.scenes)
    number, place = CHAPTERS.index(chapter) + 1, chapter.scenes.index(scene) + 1
    return h(
        "div.guide",
        h("p.brand", h("b", "mecviz"), " ", TAGLINE if number == 1 else f"Chapter {number}: {chapter.title}"),
        h("div.ways", _contents(scene), link(BACK_TO_WORK if has_work else SKIP, leave_guide)),
        h("h2", scene.title),
        h("div.words", words, aria_live="polite", tabindex=-1),
        h("span.place", f"{place} of {len(chapter.scenes)}"),
        _turning(session, scene),
        data_scene=scene.name,
        data_mode=mode(scene),
    )


def mode(scene: Scene) -> str:
    """Name what a scene leaves out, for the page's styles."""
    return " ".join(["guide", *(f"no-{part}" for part in PARTS if part not in scene.shows)])


def coloured(sentence: str) -> list[Any]:
    """Give each `[role: words]` of the sentence the colour of that role."""
    unbroken = _SIGN.sub("\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", sentence)
    plain, *rest = _MARKED.split(unbroken)
    parts: list[Any] = [plain]
    for role, words, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts += [h(f"span.in-{role}", words), after]
    return parts


def _opening(session: Session, scene: Scene) -> Markup:
    return h("p", coloured(said(scene.opening, session)))


def _words(session: Session, scene: Scene) -> Markup:
    guessed = session.guide.guess if session.guide else ""
    if scene.is_done(session):
        lesson = h("p.lesson", coloured(said(scene.lesson, session)))
        return joined(h("p.how-it-went", _verdict(session, scene, guessed)), lesson)
    opening = _opening(session, scene)
    if scene.guess and not guessed and not session.history.now:  # a step makes it too late to guess
        choices = (button(choice, make_guess, scene.name, choice) for choice in scene.guess.choices)
        question = h("b", said(scene.guess.question, session))
        return joined(opening, h("div.guess", question, h("span.choices", choices)))
    assert scene.task
    reminder = bool(guessed) and h("span.faint", f"You guessed “{guessed}”. ")
    return joined(opening, h("p.to-do", reminder, h("b", coloured(said(scene.task.words, session)))))


def _verdict(session: Session, scene: Scene, guessed: str) -> Markup:
    tick = h("span.tick", "✓ ", aria_hidden=True)
    if not (scene.guess and guessed):
        return joined(tick, "Well done.")
    right = said(scene.guess.right, session)
    if guessed == right:
        return joined(tick, f"You guessed right: “{right}”.")
    return joined(h("span.faint", f"You guessed “{guessed}”. "), f"The answer is “{right}”.")


def _turning(session: Session, scene: Scene) -> Markup:
    names = list(SCENES)
    index = names.index(scene.name)
    style = scene.is_done(session) and "onward"
    if index + 1 < len(names):
        onward = button("Next", open_scene, names[index + 1], classes=style)
    else:
        onward = button("Explore", leave_guide, classes=style)
    return h("div.turning", button("Back", open_scene, names[max(0, index - 1)], disabled=not index), onward)


def _contents(scene: Scene) -> Markup:
    def listing(number: int, chapter: Chapter) -> Markup:
        links = (
            h("li", link(each.title, open_scene, each.name, aria_current=each is scene and "step"))
            for each in chapter.scenes
        )
        return h("div", h("b", f"{number}. {chapter.title}"), h("ol", links))

    chapters = (listing(number, chapter) for number, chapter in enumerate(CHAPTERS, 1))
    return h("details.contents", h("summary", "Contents"), h("nav", chapters, aria_label="Contents"))


def _bar(session: Session, scene: Scene) -> Markup:
    count, everything = session.known.count(), total(session)
    noun = glossary.term(session, "DAG", "DAGs")
    tally = "count" in scene.shows and [
        h("span.count", short(count), stable="mecviz-count"),
        h(
            "span.of",
            f"of {short(everything)} ",
            ["stories (", noun, ")"] if scene in CHAPTERS[0].scenes else noun,
            " remains" if count == 1 else " remain",
        ),
    ]
    again = link("Start over", open_scene, scene.name, classes="last", hidden=not session.history.now)
    fit = h("button.link", "⊡", data_zoom="fit", title="Fit the graph", aria_label="Fit the graph")
    return joined(tally, again, h("span.icons.zooms", fit))


def _hint(session: Session, scene: Scene) -> Markup:
    text, tone, _ = session.message
    is_over = scene.tap_edge and scene.is_done(session)  # its lesson has the last word
    if tone == "warning" and "status" not in scene.shows and not is_over:
        return h("p.hint.warning", text, role="status")
    advice = HOW_TO_TURN if session.history.now else HOW_TO_POINT
    return h("p.hint.faint", "" if scene.tap_edge else advice, role="status")
