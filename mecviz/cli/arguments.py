"""The arguments that name a graph and its knowledge."""

import os
from argparse import ArgumentParser, Namespace
from typing import Any

from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.examples import TITLES
from mecviz.formats.loading import FORMATS
from mecviz.public.loading import example, load
from mecviz.public.mec import MEC

GRAPH_HELP = "a file, typed text such as 'a -- b -- c', or an example: " + ", ".join(TITLES)


def add_reading(parser: ArgumentParser) -> None:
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


def reading_of(options: Namespace) -> dict[str, Any]:
    """The arguments for `load` that `add_reading` asked for."""
    return {"format": options.format, "threshold": options.threshold, "keep_arrows": options.keep_arrows}


def open_graph(options: Namespace) -> MEC:
    is_example = options.graph in TITLES and not os.path.isfile(options.graph)
    return load(example(options.graph) if is_example else options.graph, **reading_of(options))


def open_class(options: Namespace) -> MEC:
    mec = open_graph(options).with_budget(options.budget)
    for knowledge in options.knowledge:
        mec = mec.given(knowledge)
    return mec
