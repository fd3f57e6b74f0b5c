"""The guide as plain HTML, to be read while Python loads."""

from dataclasses import replace

from markupsafe import Markup

from mecviz.app.guide import page, survey, visiting
from mecviz.app.guide.contents import FIRST, SCENES
from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session


def early_guide() -> Markup:
    """Write the first scene whole, with a header for each guess, and the opening words of the other scenes.

    `static/first_scene.js` shows the one that the address or a button asks for.
    """
    first = SCENES[FIRST]
    assert first.picture and first.guess
    asking, telling = (
        h("template", page.pane(first, first.picture(_session_in(FIRST, guess))), data_picture=name)
        for name, guess in (("asking", ""), ("telling", first.guess.choices[0]))
    )
    openings = (
        h("template", page.header(_session_in(name), scene, opening_only=name != FIRST), data_scene=name)
        for name, scene in SCENES.items()
    )
    answers = (
        h("template", page.header(_session_in(FIRST, guess), first), data_guess=guess)
        for guess in first.guess.choices
    )
    return h(
        "div.page.early",
        h("div.header"),
        h("div.body", h("div.column"), h("div.column", h("section.card.panel"))),
        openings,
        answers,
        asking,
        telling,
        data_mode=page.mode(first),
        data_back_to_work=page.BACK_TO_WORK,
        hidden=True,
    )


def _session_in(name: str, guess: str = "") -> Session:
    session = Session(survey.document())
    visiting.open_scene(session, name)
    assert session.guide
    session.guide = replace(session.guide, work_in_address=False)
    if guess:
        visiting.make_guess(session, name, guess)
    return session
