"""The guide's part of the page: its words and buttons, and a plainer frame round the explorer's graph."""

from dataclasses import replace
from typing import Any

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.contents import CHAPTERS, LAST, SCENES
from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.scene import Chapter, Scene, attempt, has_begun, said
from mecviz.app.guide.visiting import finish_guide, leave_guide, make_guess, open_scene, start_over
from mecviz.app.runtime.html import button, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session

TITLE, TAGLINE = "What causes what?", "A visual guide to reading causes from data"
SKIP, BACK_TO_WORK = "Skip to the explorer", "Back to my work"


def regions(session: Session, scene: Scene, usual: dict[str, Any], busy: Markup | None) -> dict[str, Any]:
    """Adapt the `usual` count and graph to a scene."""
    is_whole = scene.name == LAST
    return usual | {
        "header": header(session, scene),
        "statusbar": usual["statusbar"] if is_whole or busy or session.message.tone == "error" else "",
        "graphbar": "",
        "legend": usual["legend"] if is_whole else _hint(session),
        "marks": usual["marks"] | {"assumable": is_whole},  # the count under the pointer would spoil a guess
    }


def marked(session: Session, scene: Scene, overlay: Overlay) -> Overlay:
    """Colour the four nodes, and highlight the edge that the learner should tap."""
    colours = diagram.node_styles(session.graph.nodes)
    own = {v: style for v, style in overlay.nodes.items() if style != "asked"}  # which has its caption too
    overlay = replace(overlay, nodes=colours | own)
    if scene.task and scene.task.arrow and not scene.is_done(session):
        return replace(overlay, lit=session.graph.arcs([scene.task.arrow]))
    return overlay


def pane(scene: Scene, body: Markup) -> Markup:
    """Wrap a scene's own picture, which has no tabs. An empty body stays empty."""
    return h("div.pane.picture", body, data_tab=f"guide-{scene.name}") if body else Markup()


def header(session: Session, scene: Scene, opening_only: bool = False) -> Markup:
    """Show the scene's title and words, and the ways to other scenes.

    `opening_only` leaves out the guess and the task, for a picture that is yet to come.
    """
    words = _opening(session, scene) if opening_only else _words(session, scene)
    has_work = session.guide and session.guide.work_in_address
    number, chapter = next(each for each in enumerate(CHAPTERS, 1) if scene in each[1].scenes)
    emblem = diagram.small(survey.narrowed(survey.PLACES), survey.GREY)
    return h(
        "div.guide",
        h("p.brand", emblem, h("b", TITLE), h("span", TAGLINE)),
        h("details.contents", h("summary", _progress(scene)), _contents(scene)),
        h("p.chapter", f"Chapter {number} of {len(CHAPTERS)}", h("span", f" · {chapter.title}")),
        h("h2", scene.title),
        h("div.words", words, aria_live="polite", tabindex=0),
        _turning(session, scene),
        link(BACK_TO_WORK if has_work else SKIP, leave_guide, classes="way-out"),
        data_scene=scene.name,
        data_mode=mode(scene),
    )


def mode(scene: Scene) -> str:
    """Name the kind of scene, for the page's styles."""
    return (
        f"guide {'drawn' if scene.picture else 'whole' if scene.name == LAST else f'counting {scene.name}'}"
    )


def _opening(session: Session, scene: Scene) -> Markup:
    return h("p", coloured(said(scene.opening, session)))


def _words(session: Session, scene: Scene) -> Markup:
    guessed, opening = attempt(session).guess, _opening(session, scene)
    if scene.is_done(session):
        lesson = h("p.lesson", coloured(said(scene.lesson, session)))
        return joined(h("div.told", opening), h("p.how-it-went", _verdict(session, scene, guessed)), lesson)
    if scene.guess and not has_begun(session):
        choices = (button(choice, make_guess, scene.name, choice) for choice in scene.guess.choices)
        return joined(
            opening, h("div.guess", h("b", coloured(scene.guess.question)), h("span.choices", choices))
        )
    assert scene.task
    reminder = bool(guessed) and h("span.faint", f"You guessed “{guessed}”. ")
    return joined(opening, h("p.to-do", reminder, h("b", coloured(said(scene.task.words, session)))))


def _verdict(session: Session, scene: Scene, guessed: str) -> Markup:
    tick = h("span.tick", "✓ ", aria_hidden=True)
    if not (scene.guess and guessed):
        return joined(tick, "Done.")
    right = said(scene.guess.right, session)
    if guessed == right:
        return joined(tick, f"You guessed right: “{right}”.")
    return joined(h("span.faint", f"You guessed “{guessed}”. "), f"The answer is “{right}”.")


def _turning(session: Session, scene: Scene) -> Markup:
    names = list(SCENES)
    index = names.index(scene.name)
    style = scene.is_done(session) and "onward"
    return h(
        "div.turning",
        button(
            h("span", "Back"),
            open_scene,
            names[max(0, index - 1)],
            disabled=not index,
            classes="back",
            aria_label="Back",
        ),
        button(
            h("span", "Start over"),
            start_over,
            disabled=not has_begun(session),
            classes="again",
            aria_label="Start over",
        ),
        button("Explore", finish_guide, classes=style)
        if scene.name == LAST
        else button("Next", open_scene, names[index + 1], classes=style),
    )


def _progress(scene: Scene) -> Markup:
    """Draw a bar for each chapter, with a part for each of its scenes."""
    place = list(SCENES).index(scene.name)
    reached = list(SCENES.values())[: place + 1]
    bars = (
        h(
            "span",
            h("span", (h("i", classes=each in reached and "reached") for each in chapter.scenes)),
            h("small", chapter.label),
            classes=scene in chapter.scenes and "here",
        )
        for chapter in CHAPTERS
    )
    return joined(
        h("span.progress", bars, aria_hidden=True),
        h("span.opener", "Contents"),
        h("span.place", f"{place + 1} of {len(SCENES)}"),
    )


def _contents(scene: Scene) -> Markup:
    def listing(number: int, chapter: Chapter) -> Markup:
        links = (
            h("li", link(each.title, open_scene, each.name, aria_current=each is scene and "step"))
            for each in chapter.scenes
        )
        return h("div", h("b", f"{number}. {chapter.title}"), h("ol", links))

    return h("nav", (listing(*each) for each in enumerate(CHAPTERS, 1)), aria_label="Contents")


def _hint(session: Session) -> Markup:
    text, tone, _ = session.message
    return h("p.hint.warning", text if tone == "warning" else "", role="status")
