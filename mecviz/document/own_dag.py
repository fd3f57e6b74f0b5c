"""Which DAG an answer may point out as the user's own."""

from mecviz.core.marked import Pair
from mecviz.document.document import Document
from mecviz.document.editing import EDITED
from mecviz.document.reading import loose_arrows
from mecviz.examples import ENTRIES, NAME_BY_TITLE


def own_dag(document: Document) -> tuple[Pair, ...] | None:
    """The DAG that the user drew or loaded, for as long as some of its arrows are not kept as knowledge.

    It is never a truth that was drawn by chance, nor the DAG of an example, edited or not: finding those
    is the point of the experiments. `Question.case_of` gives its case.
    """
    if not document.drawn or not loose_arrows(document) or document.in_challenge or _is_example(document):
        return None
    return tuple(document.drawn.directed)


def _is_example(document: Document) -> bool:
    """Saved work and links know an example by its title. A file of that name has nodes of its own."""
    name = NAME_BY_TITLE.get(document.title.removesuffix(EDITED))
    return name is not None and not document.graph.index.keys().isdisjoint(ENTRIES[name].graph().nodes)
