"""Adding data to a question, and putting it away."""

from typing import Any

from mecviz.app.runtime.html import action, does, h, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import asking
from mecviz.formats.limits import MAX_BYTES
from mecviz.text import counted


def control(session: Session, gain: str) -> list[Any]:
    if data := session.document.data:
        name = f"{data.name or 'The data'} ({counted(data.rows, 'row')})"
        return [f"{name} is not saved with your work. ", link("Put it away", drop_data)]
    field = h("input", type="file", name="data", data_limit=MAX_BYTES, **does("upload", "data"))
    return [h("label.link.upload", "Add data", field), f" (CSV) to see {gain}."]


def refusal(error: Exception) -> str:
    if isinstance(error, ImportError):
        return "Figures from data need NumPy, which this page lacks; the notebook has them."
    return str(error)


@action
def drop_data(session: Session) -> None:
    asking.use_data(session, None)
