"""The guide's first scene as plain HTML, to be read and answered while Python loads."""

from markupsafe import Markup

from mecviz.app.guide import page, visiting
from mecviz.app.guide.contents import FIRST, SCENES
from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session


def first_scene() -> Markup:
    """The scene as the explorer will show it, with a template of its header for each guess.

    `static/first_scene.js` brings it to life.
    """
    scene = SCENES[FIRST]

    def after(guess: str) -> Session:
        session = Session(scene.document())
        visiting.open_scene(session, FIRST)
        visiting.make_guess(session, FIRST, guess)
        return session

    panel = scene.panel(start := after(""))
    assert panel and scene.guess
    card = h("section.card.panel", page.pane(scene, next(iter(panel.versions()))))
    return h(
        "div.page.early",
        h("div.header", page.header(start, scene)),
        h("div.body", h("div.column"), h("div.column", card)),
        (h("template", page.header(after(guess), scene), data_guess=guess) for guess in scene.guess.choices),
        data_mode=page.mode(scene),
        hidden=True,
    )
