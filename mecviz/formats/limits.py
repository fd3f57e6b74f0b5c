"""How much input is read. The limit on nodes is the class's own, `MAX_NODES`."""

from mecviz.errors import MecvizError

MAX_BYTES = 200_000_000  # numpy.savetxt writes 100 MB for a matrix of 2,000 nodes
MAX_MARKUP_BYTES = 5_000_000  # DOT, DAGitty and GraphML: their parsers hold a tree of the whole file
MAX_EDGES = 5_000_000  # a complete graph of 2,000 nodes has 4 million rows when listed both ways
MAX_NESTING = 32


def check_markup_size(format: str, text: str) -> None:
    """Raise MecvizError for a text too large to be held as a tree."""
    if len(text) > MAX_MARKUP_BYTES:
        raise MecvizError(
            f"{format} is read up to {MAX_MARKUP_BYTES // 10**6} MB, and this is larger. "
            "Save the graph as an edge table or a matrix."
        )
