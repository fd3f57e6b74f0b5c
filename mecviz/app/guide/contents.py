"""The chapters in their order, and the scene that a session is in."""

from mecviz.app.guide.chapters.coffee import COFFEE
from mecviz.app.guide.chapters.counting import COUNTING
from mecviz.app.guide.chapters.experiments import EXPERIMENTING
from mecviz.app.guide.chapters.limits import WHAT_DATA_TELLS
from mecviz.app.guide.scene import Scene
from mecviz.app.runtime.session import Session

CHAPTERS = (COFFEE, WHAT_DATA_TELLS, EXPERIMENTING, COUNTING)
SCENES = {scene.name: scene for chapter in CHAPTERS for scene in chapter.scenes}
FIRST, *_, LAST = SCENES


def scene_of(session: Session) -> Scene | None:
    """The scene on show, or None outside the guide."""
    return SCENES[session.guide.scene] if session.guide else None
