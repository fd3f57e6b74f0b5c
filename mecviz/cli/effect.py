"""`mecviz effect`: the table of one node's effect on another."""

import argparse
from pathlib import Path
from typing import Any

from mecviz.cli.arguments import add_class, in_encoding, open_class


def effect(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz effect", description="Print in how many DAGs X affects Y, and what to adjust for."
    )
    add_class(parser)
    parser.add_argument("x", metavar="X", help="the node that may be the cause")
    parser.add_argument("y", metavar="Y", help="the node that it may affect")
    parser.add_argument("--data", type=Path, metavar="CSV", help="a column for each node, for estimates")
    options = parser.parse_args(words)
    data: Any = options.data and in_encoding(options.data, options.encoding)
    print(open_class(options).effect(options.x, options.y, data=data))
    return 0
