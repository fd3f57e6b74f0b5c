"""Why: the count as a sum over cliques. The tab is empty, and the clique tree's card takes all its room."""

from markupsafe import Markup

from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.text import short

LARGEST_IN_LABEL = 99_999


def _label(session: Session) -> str:
    count = session.known.count()
    return f"Why {short(count)}" if count <= LARGEST_IN_LABEL else "Why"


WHY = Tab("why", _label, lambda session: Panel(Markup()))
