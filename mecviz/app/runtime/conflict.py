"""Say why no DAG is left, in the same words in every panel."""

from mecviz.core.known import KnownClass
from mecviz.text import arrow, listed


def why_no_dag(known: KnownClass) -> str:
    """Return a sentence that names the arrows to blame, or "" if a DAG is left."""
    if not known.conflict:
        return ""
    fault = "reverses an edge that the class fixes" if known.against_class else "cannot hold together"
    return f"No DAG is left: {listed(map(arrow, known.conflict))} {fault}."
