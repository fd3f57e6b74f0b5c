"""From a source or an example's name to a document."""

from dataclasses import replace
from pathlib import PurePath

from mecviz.core.marked import MarkedGraph, Pair
from mecviz.core.steps import Origin, Step
from mecviz.document.document import Document, Reading
from mecviz.document.interpreting import interpret
from mecviz.document.learned.header import following_header
from mecviz.document.learned.wording import origin
from mecviz.document.saved import restoring
from mecviz.errors import MecvizError, TooHard
from mecviz.examples import ENTRIES
from mecviz.formats.loading import read_graph
from mecviz.text import counted, listed, short


def read(
    source: object,
    format: str | None = None,
    encoding: str | None = None,
    threshold: float | None = None,
    keep_arrows: bool = False,
) -> Document:
    """Read a graph or saved work into a document. The parameters are those of `mecviz.load`.

    A graph that is no class gives a document with a `fault`, so that the explorer can mend it.

    Raises MecvizError if the source is missing, unreadable, empty or past a limit.
    """
    graph, decoded, kind = read_graph(source, format, encoding, threshold)
    if graph is None:
        document, cautions, weighted = restoring.read(decoded.text), [], False
    else:
        document = following_header(interpret(graph), decoded.text)
        cautions, weighted = _cautions(graph, document, keep_arrows), graph.weighted
        note = f"{_with_counts(document)} {origin(document)} {decoded.note}".strip()
        document = replace(document, title=PurePath(decoded.name).stem, note=note)
    if threshold is not None and not weighted:
        cautions.insert(0, "The threshold was not used, as there are no weights.")
    document = replace(document, reading=Reading(kind, tuple(cautions), weighted))
    return with_arrows_kept(document) if keep_arrows else document


def loose_arrows(document: Document) -> tuple[Pair, ...]:
    """Where the graph is a DAG, its arrows that neither its class nor the knowledge holds."""
    if document.fault or not document.drawn or document.drawn.undirected:
        return ()
    held = {*document.known.cpdag.directed, *(arc for step in document.steps for arc in step.arcs)}
    return tuple(arc for arc in dict.fromkeys(document.drawn.directed) if arc not in held)


def with_arrows_kept(document: Document) -> Document:
    """The document with its `loose_arrows` as knowledge."""
    if not (arrows := loose_arrows(document)):
        return document
    return replace(
        document, class_or_fault=document.known.then([Step(Origin.BATCH, arrows, "the graph's arrows")])
    )


def _cautions(graph: MarkedGraph, document: Document, keep_arrows: bool) -> list[str]:
    cautions = list(graph.doubts)
    if graph.latent:
        verb, subject = ("is", "It is") if len(graph.latent) == 1 else ("are", "They are")
        cautions.append(
            f"{listed(graph.latent, 3)} {verb} marked as latent, but treated as observed in the class and "
            f"its count. {subject} never adjusted for."
        )
    if graph.claims_class and not keep_arrows and loose_arrows(document):
        size = counted(document.known.count(), "DAG")
        cautions.append(f"This PDAG is fully directed, so it loads as its class of {size}.")
    if _has_extra_arrows(document):
        cautions.append(_with_counts(document))
    return cautions


def _has_extra_arrows(document: Document) -> bool:
    return any(step.origin is Origin.DRAWN for step in document.steps)


def _with_counts(document: Document) -> str:
    """The note on a graph that is no CPDAG, with what its extra arrows do to the count."""
    if not _has_extra_arrows(document):
        return document.note
    try:
        left = f"{short(document.known.count())} of the class's"
    except TooHard:  # the count itself says so, when it is asked for
        left = "some of the class's"
    return f"{document.note} That leaves {left} {counted(document.known.with_steps(()).count(), 'DAG')}."


def read_example(name: str) -> Document:
    """The document of a built-in example. Raises MecvizError if there is none of that name."""
    if not isinstance(name, str) or name not in ENTRIES:
        raise MecvizError(f"There is no example {name!r}. The examples are {', '.join(ENTRIES)}.")
    entry = ENTRIES[name]
    return replace(interpret(entry.graph()), title=entry.title, note=entry.note)
