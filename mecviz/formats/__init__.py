"""Reading and writing graphs, knowledge and saved work. docs/formats.md is the manual."""

from mecviz.formats.exporting import EXPORTS, export, save, to_networkx, write_atomically
from mecviz.formats.knowledge.reading import is_knowledge, knowledge_steps
from mecviz.formats.loading import FORMATS, load
from mecviz.formats.matrix import AmbiguousMatrix
from mecviz.formats.source import Upload
from mecviz.formats.typed import write as graph_text

__all__ = [
    "EXPORTS",
    "FORMATS",
    "AmbiguousMatrix",
    "Upload",
    "export",
    "graph_text",
    "is_knowledge",
    "knowledge_steps",
    "load",
    "save",
    "to_networkx",
    "write_atomically",
]
