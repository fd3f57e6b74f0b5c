"""`mecviz plan`: experiments that are chosen together."""

import argparse

from mecviz.cli.arguments import add_class, open_class
from mecviz.formats.source import excerpt
from mecviz.public.plan import table_of


def plan(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz plan", description="Print the cheapest experiments that are sure to find the DAG."
    )
    add_class(parser)
    parser.add_argument("--spend", type=float, help="get the most information for this cost instead")
    parser.add_argument(
        "--cost", type=_cost, action="append", default=[], metavar="NODE=COST", help="any other node costs 1"
    )
    parser.add_argument(
        "--exclude", action="append", default=[], metavar="NODE", help="a node that cannot be set"
    )
    parser.add_argument("--together", action="store_true", help="allow several targets in one experiment")
    options = parser.parse_args(words)
    found = open_class(options).plan(options.spend, dict(options.cost), options.exclude, options.together)
    print(table_of(found, in_full=True).text())
    return 0


def _cost(text: str) -> tuple[str, float]:
    node, _, cost = text.rpartition("=")
    try:
        if node:
            return node, float(cost)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a node and its cost, such as PKA=2.5, not {excerpt(text)}")
