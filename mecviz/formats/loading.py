"""From any source to the graph that it holds."""

import os
import unicodedata
from typing import NamedTuple

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import unread
from mecviz.formats.catalogue import BY_NAME, CATALOGUE, SAVED_WORK, Evidence, Format
from mecviz.formats.detecting import detect
from mecviz.formats.graph_files import json_graphs
from mecviz.formats.knowledge import tetrad as tetrad_knowledge
from mecviz.formats.names import has_two_unicode_forms, look_alikes
from mecviz.formats.objects import libraries
from mecviz.formats.printed.unwrapping import Unwrapped, unwrap
from mecviz.formats.source import Decoded, Upload, parse_json, read_and_warn
from mecviz.formats.tables import matrix_text
from mecviz.formats.tables.matrix import CONVENTIONS, AmbiguousMatrix
from mecviz.formats.weights import check_threshold

FORMATS = {  # the values of format=
    format.name: format.description for format in CATALOGUE if format.description and not format.variant_of
}


class Source(NamedTuple):
    """What was read."""

    graph: MarkedGraph | None  # None for saved work, which the caller reads from the text
    decoded: Decoded
    kind: str  # what it was read as, in words


def read_graph(
    source: object, format: str | None = None, encoding: str | None = None, threshold: float | None = None
) -> Source:
    """Read a graph as its source gives it, before it is checked. The arguments are those of `load`."""
    if format not in (None, *FORMATS):
        raise MecvizError(f"Cannot read the format {format!r}. Choose from {', '.join(FORMATS)}.")
    check_threshold(threshold)
    if isinstance(source, str | os.PathLike | Upload):
        return _read_text(read_and_warn(source, encoding), format, threshold)
    graph = libraries.read(source, format if format in CONVENTIONS else None, threshold)
    kind = "the search's result" if libraries.is_result_of_ges(source) else f"the {type(source).__name__}"
    return Source(graph, Decoded("", ""), kind)


def _read_text(decoded: Decoded, asked: str | None, threshold: float | None) -> Source:
    subject = decoded.name or "The text"
    if not decoded.text or decoded.text.isspace():
        raise MecvizError(f"{subject} is empty.")
    if asked in (None, SAVED_WORK.name) and json_graphs.is_bare_saved_work(decoded.text):
        return _saved_work(decoded, asked)
    if asked is None and tetrad_knowledge.recognises(decoded.text):
        raise MecvizError(f"{subject} is knowledge, not a graph. Open a graph, then add this to it.")
    plain = unwrap(decoded.text)
    format = _format_of(plain, asked, decoded.name)
    if format.read is None:
        return _saved_work(decoded._replace(text=plain.text), asked)
    options = {"threshold": threshold} if format.has_weights else {}
    try:
        graph = format.read(plain.text, **options)
    except MecvizError as error:
        is_guess = not (asked or plain.format or isinstance(error, AmbiguousMatrix))
        if is_guess and format.name == "matrix" and matrix_text.is_other_notation(plain.text):
            raise MecvizError(unread.NOT_RECOGNISED) from None
        raise
    if has_two_unicode_forms(graph.nodes):  # otherwise names stay as written, to match the user's other files
        graph = format.read(unicodedata.normalize("NFC", plain.text), **options)
    if not graph.nodes:
        raise MecvizError(f"{subject} is empty: it has no nodes.")
    if format.by_hand:
        graph.doubts += look_alikes(graph)
    graph.claims_class |= "pdag" in plain.wrapper.lower()
    return Source(graph, decoded, format.description)


def _saved_work(decoded: Decoded, asked: str | None) -> Source:
    if asked is None and '"mecviz"' not in decoded.text:
        parse_json(decoded.text)  # damage is the first thing to tell
        raise MecvizError(f"The JSON was not saved by mecviz. {unread.NOT_RECOGNISED}")
    return Source(None, decoded, SAVED_WORK.description)


def _format_of(plain: Unwrapped, asked: str | None, file_name: str) -> Format:
    """The format that was asked for, unless the wrapper contradicts it or the content shows a variant."""
    told = BY_NAME[plain.format] if plain.format else None
    if asked is None:
        return told or detect(plain.text, file_name)
    if told and not _fits(asked, told):
        raise MecvizError(f"The text holds {told.description}, which is not the format {asked!r}.")
    if asked in CONVENTIONS:  # the reader of matrices passes over any lines above the numbers
        unread.refuse(plain.text)
    for format in CATALOGUE:
        is_announced_variant = asked in format.variant_of and format.evidence is Evidence.OPENING
        if is_announced_variant and format.recognises and format.recognises(plain.text):
            return format
    return BY_NAME[asked]


def _fits(asked: str, told: Format) -> bool:
    if told.name in CONVENTIONS:  # the user may know a matrix's direction better than its print does
        return asked in CONVENTIONS
    return asked == told.name or asked in told.variant_of
