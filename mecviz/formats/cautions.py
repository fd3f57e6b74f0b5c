"""What to say where a source tells of hidden variables or of selection, which a class of DAGs leaves out."""

from collections.abc import Sequence

from mecviz.core.marked import Node
from mecviz.text import listed


def hidden_variables_allowed(kind: str) -> str:
    """On a MAG or a PAG."""
    return f"A {kind} allows hidden variables, but the class assumes none."


def of_selection(nodes: Sequence[Node]) -> list[str]:
    """On nodes by whose values the sample was chosen, if there are any."""
    if not nodes:
        return []
    verb = "is" if len(nodes) == 1 else "are"
    return [f"{listed(nodes, 3)} {verb} marked as selected, but counts and effects assume no selection."]
