"""Tiers as columns on the canvas: which there are, and where."""

from typing import Any

from mecviz.app.runtime.session import Session
from mecviz.core.knowledge.tiering import Tiering, tiering
from mecviz.document.document import WHOLE
from mecviz.figures.layout.tiers import MOST_IN_COLUMNS, bands


def can_show(session: Session) -> bool:
    """Tell whether there is a class that is small enough to stand in columns, and may take knowledge."""
    document = session.document
    is_open = not (session.editing or session.guide or document.in_exercise or document.in_challenge)
    return is_open and 2 <= len(session.graph.nodes) <= MOST_IN_COLUMNS and session.parts.fits(WHOLE)


def shown(session: Session) -> Tiering | None:
    """Give the tiers, if the graph stands in their columns."""
    if not (session.document.in_columns and session.view.part == WHOLE and can_show(session)):
        return None
    return session.cached_for_knowledge("tiering", lambda: tiering(session.known.steps, session.graph))


def place_at(x: float, tiers: Tiering) -> int | None:
    """Find the tier at this point, as `with_node_moved` takes it. Outside the columns a new one begins."""
    sides = bands(tiers.columns)
    if x < sides[0].left:
        return -1
    if x >= sides[-1].right:
        return len(tiers.tiers)
    place = next(i for i, band in enumerate(sides) if x < band.right)
    return place if place < len(tiers.tiers) else None


def for_the_canvas(tiers: Tiering) -> list[dict[str, Any]]:
    """Describe each column, and the strip at either side that makes a new one."""
    count = len(tiers.tiers)
    labels = ["1 first", *map(str, range(2, count)), f"{count} last"] if count > 1 else ["in any order"]
    kinds = [*(("tier", label) for label in labels), *([("others", "no tier")] if tiers.others else [])]
    sides = bands(tiers.columns)
    return [
        {"kind": "new", "label": "drag here: earlier", "right": sides[0].left},
        *(
            {"kind": kind, "label": label, **band._asdict()}
            for (kind, label), band in zip(kinds, sides, strict=True)
        ),
        {"kind": "new", "label": "drag here: later", "left": sides[-1].right},
    ]
