"""The refusal of a form that is not read. One that announces itself is named, with what to export instead."""

import re

from mecviz.errors import MecvizError

NOT_RECOGNISED = (
    "This is not recognised as a graph. These forms are: typed edges (a -> b, a -- b), a table whose header "
    "names the ends (from and to), a square matrix, formulas, DOT, DAGitty, Tetrad, bnlearn, GraphML, GML, "
    "BIF, .gr, node-link JSON and saved work."
)

_TO_BIF = "Save the network as BIF"
_XML = r"\s*+(?:(?:<!--(?s:.*?)-->|<[?!][^>]*+>)[\s\]>]*+)*+<"  # up to the name of the root
_COMMENTS = r"(?:\s++|%.*+|//.*+)*+"
_FORMATS = [
    (rf"{_XML}bif\b", "XMLBIF", _TO_BIF),
    (rf"{_XML}smile\b", "GeNIe's XDSL", _TO_BIF),
    (rf"{_XML}gexf\b", "GEXF", "Export the graph as GraphML"),
    (rf"{_XML}(?:graph>\s*+<variables|bayesNet|semIm)\b", "Tetrad's XML", "Save the graph as text or JSON"),
    (rf"{_XML}(?:html|table|div)\b", "HTML", "Save the table as CSV"),
    (r"\s*+<[\w ]{0,40}sparse (?:array|matrix)", "SciPy's print of a sparse matrix", "Print its toarray()"),
    (r"\s*+<[\w.]++ (?:object )?at 0x", "the address of a Python object", "Paste its edges or its matrix"),
    (r"\s*+%%?MatrixMarket\s", "Matrix Market", "Load it with scipy.io.mmread, or save all its cells as CSV"),
    (r"\s*+@startuml\b", "PlantUML", "Type its edges as a -> b"),
    (rf"{_COMMENTS}net\s*+\{{", "Hugin's .net format", _TO_BIF),
    (rf"{_COMMENTS}\*(?:vertices|network)\s", "Pajek's .net format", "Export the graph as GraphML or GML"),
    (rf'{_COMMENTS}belief\s++network\s++"', "the .dsc format", _TO_BIF),
    (
        rf"{_COMMENTS}(?:---\n(?s:.*?)\n---\s++)?(?:graph|flowchart)[ ]++(?:TB|TD|BT|LR|RL)\b(?!\s*+\{{)",
        "Mermaid",
        "Type its edges as a -> b, or export the graph as DOT",
    ),
]


def refuse(text: str) -> None:
    """Raise if the text is in one of these formats."""
    for opening, name, instead in _FORMATS:
        if re.match(opening, text[:10_000], re.IGNORECASE):
            raise MecvizError(f"This is {name}, which mecviz does not read. {instead}.")
