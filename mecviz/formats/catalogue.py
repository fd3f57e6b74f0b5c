"""Every format that is read or written, each as one record.

To add one, write a module with its `recognises`, `read` and `write`, and list it in `CATALOGUE`. Detection,
`format=`, the command's choices, the suffixes of `save` and the explorer's downloads all follow from that.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.tikz import tikz
from mecviz.formats import snippet
from mecviz.formats.graph_files import bif, dagitty, dot, gml, gr, graphml, json_graphs, tetrad
from mecviz.formats.tables import matrix, matrix_text, table
from mecviz.formats.typed import formulas, modelstring, typed_graph


class Evidence(Enum):
    """What a format is recognised by, the surest first."""

    HEADING = auto()  # a line of its own, whatever log stands above it
    OPENING = auto()  # its first words
    SHAPE = auto()  # the look of its first lines, once all that a console put round them is off


@dataclass(frozen=True)
class Format:
    """All that the package knows of one format. Leave out what does not apply to it."""

    name: str  # the value of format=

    # Reading
    description: str = ""  # completes "Read …"; every format that is read has one
    read: Callable[..., MarkedGraph] | None = None  # takes the text, and `threshold=` if `has_weights`
    recognises: Callable[[str], bool] | None = None
    evidence: Evidence = Evidence.OPENING
    has_weights: bool = False
    by_hand: bool = False  # people type it and declare no nodes, so a slip in a name makes another node
    variant_of: tuple[str, ...] = ()  # only content tells a variant, and these values of format= fit it

    # Writing, by at most one of the first four
    write: Callable[[MarkedGraph], str] | None = None  # the class with its known and implied arrows directed
    write_class: Callable[[KnownClass], str] | None = None  # the class and its steps
    write_drawing: Callable[[DrawnGraph], str] | None = None
    is_image: bool = False  # matplotlib writes it
    suffixes: tuple[str, ...] = ()  # the usual one first; one that is shared chooses its first format
    label: str = ""  # in the explorer's list of downloads, which adds the pictures itself


# Saved work is a whole document, so document/saved reads and writes it.
SAVED_WORK = Format(
    "json",
    "saved work",
    recognises=json_graphs.is_saved_work,
    suffixes=(".json",),
    label="Everything, to open again (JSON)",
)
TYPED_TEXT = Format(  # what is left when nothing else is recognised
    "text",
    "typed text",
    typed_graph.read,
    by_hand=True,
    write=typed_graph.write,
    suffixes=(".txt",),
    label="Typed text",
)
EDGE_TABLE = Format(
    "csv",
    "an edge table",
    table.read,
    table.recognises,
    Evidence.SHAPE,
    has_weights=True,
    by_hand=True,
    write=table.write,
    suffixes=(".csv",),
    label="Edge table (CSV)",
)

# Of two formats with the same evidence, the earlier is tried first. The downloads keep this order too.
CATALOGUE = (
    SAVED_WORK,
    TYPED_TEXT,
    Format("bnlearn", "a model string", modelstring.read, modelstring.recognises, Evidence.SHAPE),
    EDGE_TABLE,
    Format("pairs", "a list of pairs", table.read, has_weights=True, variant_of=("csv",)),
    Format("gr", "a .gr file", gr.read, gr.recognises, Evidence.SHAPE),
    Format("formula", "formulas", formulas.read, formulas.recognises, Evidence.SHAPE, by_hand=True),
    Format(
        "dagitty",
        "DAGitty",
        dagitty.read,
        dagitty.recognises,
        write=dagitty.write,
        suffixes=(".dagitty",),
        label="DAGitty",
    ),
    Format(
        "tetrad",
        "Tetrad's text",
        tetrad.read,
        tetrad.recognises,
        Evidence.HEADING,
        write=tetrad.write,
        suffixes=(".txt",),
        label="Tetrad",
    ),
    Format(
        "tetrad-json",
        "Tetrad's JSON",
        json_graphs.read_tetrad,
        json_graphs.is_tetrad,
        variant_of=("json", "tetrad"),
    ),
    Format(
        "node-link",
        "node-link JSON",
        json_graphs.read_node_link,
        json_graphs.is_node_link,
        has_weights=True,
        variant_of=("json", "tetrad"),
    ),
    Format(
        "dot",
        "DOT",
        dot.read,
        dot.recognises,
        write=dot.write,
        suffixes=(".dot", ".gv"),
        label="DOT (Graphviz)",
    ),
    Format(
        "graphml",
        "GraphML",
        graphml.read,
        graphml.recognises,
        has_weights=True,
        write=graphml.write,
        suffixes=(".graphml",),
        label="GraphML",
    ),
    Format("gml", "GML", gml.read, gml.recognises, has_weights=True),
    Format("bif", "BIF", bif.read, bif.recognises),
    Format(
        "matrix",
        "a matrix",
        matrix_text.read,
        matrix_text.recognises,
        Evidence.SHAPE,
        has_weights=True,
        variant_of=matrix.CONVENTIONS,
    ),
    Format(
        "adjacency",
        "a matrix, row → column",
        partial(matrix_text.read, convention="adjacency"),
        has_weights=True,
        write=partial(matrix.write, convention="adjacency"),
        suffixes=(".csv",),
        label="Matrix, row → column (bnlearn, pgmpy)",
    ),
    Format(
        "pcalg",
        "a matrix, column → row",
        partial(matrix_text.read, convention="pcalg"),
        has_weights=True,
        write=partial(matrix.write, convention="pcalg"),
        suffixes=(".csv",),
        label="Matrix, column → row (pcalg)",
    ),
    Format(
        "causal-learn",
        "an endpoint matrix",
        partial(matrix_text.read, convention="causal-learn"),
        has_weights=True,
    ),
    Format("python", write_class=snippet.write, suffixes=(".py",), label="Python"),
    Format("tikz", write_drawing=tikz, suffixes=(".tex",)),
    Format("svg", is_image=True, suffixes=(".svg",)),
    Format("pdf", is_image=True, suffixes=(".pdf",)),
    Format("png", is_image=True, suffixes=(".png",)),
)
BY_NAME = {format.name: format for format in CATALOGUE}
