"""The arguments that name a graph and its knowledge."""

import os
from argparse import ArgumentParser, Namespace

from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.examples import TITLES
from mecviz.formats.loading import FORMATS
from mecviz.public.loading import example, load
from mecviz.public.mec import MEC

GRAPH_HELP = "a file, typed text such as 'a -- b -- c', or an example: " + ", ".join(TITLES)


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, help="the graph's format, where its content cannot tell")


def add_class(parser: ArgumentParser) -> None:
    parser.add_argument("graph", help=GRAPH_HELP)
    parser.add_argument(
        "-k", "--knowledge", action="append", default=[], help="a file, or text such as 'a -> b'"
    )
    add_format(parser)
    parser.add_argument("--budget", type=int, default=DEFAULT_BUDGET, help="states to try before giving up")


def open_graph(graph: str, format: str | None) -> MEC:
    return example(graph) if graph in TITLES and not os.path.isfile(graph) else load(graph, format=format)


def open_class(options: Namespace) -> MEC:
    mec = open_graph(options.graph, options.format).with_budget(options.budget)
    for knowledge in options.knowledge:
        mec = mec.given(knowledge)
    return mec
