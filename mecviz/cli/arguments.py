"""The arguments that name a graph and its knowledge."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from typing import Any

from mecviz.core.diagnosis import InvalidGraph
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.document.document import Document
from mecviz.document.reading import read
from mecviz.examples import TITLES
from mecviz.formats.loading import FORMATS
from mecviz.formats.source import Upload, excerpt, read_text
from mecviz.public.loading import example, load
from mecviz.public.mec import MEC, document_of

DEFAULT_GRAPH = "paper-2"
GRAPH_HELP = "a file, typed text such as 'a -- b -- c', or an example: " + ", ".join(TITLES)
DATA_HELP = "a CSV, Excel, Stata or Parquet file, compressed or not; book.xlsx#Sheet chooses a sheet"


def add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", type=_encoding, help="the code page of every file that is read, such as cp1251"
    )


def _encoding(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"there is no text encoding {excerpt(name)}") from None
    return name


def in_encoding(source: str, encoding: str | None) -> str | Upload:
    """A file in that encoding as any reader takes it. Typed text stays as it is."""
    if not encoding:
        return source
    name, text, _ = read_text(source, encoding)
    # The byte order mark outranks an encoding that XML declares.
    return Upload(name, text.encode("utf-8-sig")) if name else source


def add_reading(parser: ArgumentParser) -> None:
    add_encoding(parser)
    parser.add_argument("--format", choices=FORMATS, help="the graph's format, where its content cannot tell")
    parser.add_argument("--threshold", type=float, help="the size below which a weight is no edge")
    parser.add_argument("--keep-arrows", action="store_true", help="keep a DAG's arrows as knowledge")


def add_class(parser: ArgumentParser) -> None:
    parser.add_argument("graph", help=GRAPH_HELP)
    parser.add_argument(
        "-k", "--knowledge", action="append", default=[], help="a file, or text such as 'a -> b'"
    )
    add_reading(parser)
    parser.add_argument("--budget", type=int, default=DEFAULT_BUDGET, help="states to try before giving up")


def add_page(parser: ArgumentParser) -> None:
    """For the commands that show the explorer alone."""
    parser.add_argument(
        "graph", nargs="?", help=f"{GRAPH_HELP}; by default the guide, with {DEFAULT_GRAPH} behind it"
    )
    add_reading(parser)
    parser.add_argument(
        "--panels", nargs="*", metavar="PANEL", help="what to show beside the graph, as panels="
    )
    parser.add_argument("--theme", choices=("light", "dark"), help="by default, the browser's")


def panels_of(options: Namespace) -> Sequence[str]:
    """They may be parted by spaces or commas."""
    from mecviz.app.runtime.screen import chosen_panels  # which loads matplotlib

    return chosen_panels(options.panels and " ".join(options.panels).replace(",", " ").split())


def reading_of(options: Namespace) -> dict[str, Any]:
    """The arguments for `load` and `explore` that `add_reading` asked for."""
    return {"format": options.format, "threshold": options.threshold, "keep_arrows": options.keep_arrows}


def graph_source(graph: str | None, encoding: str | None) -> MEC | str | Upload:
    """What the GRAPH argument stands for. A file outranks an example of its name."""
    if graph is None:
        return example(DEFAULT_GRAPH)
    return example(graph) if graph in TITLES and not os.path.isfile(graph) else in_encoding(graph, encoding)


def open_graph(options: Namespace) -> MEC:
    return load(graph_source(options.graph, options.encoding), **reading_of(options))


def open_document(options: Namespace) -> Document:
    """It may need mending, with which the explorer helps."""
    try:
        return document_of(open_graph(options))
    except InvalidGraph:
        return read(options.graph, encoding=options.encoding, **reading_of(options))


def open_class(options: Namespace) -> MEC:
    mec = open_graph(options).with_budget(options.budget)
    for knowledge in options.knowledge:
        mec = mec.given(in_encoding(knowledge, options.encoding))
    return mec
