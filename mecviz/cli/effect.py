"""`mecviz effect`: the table of one node's effect on another."""

import argparse
from pathlib import Path
from typing import Any

from mecviz.cli.arguments import DATA_HELP, add_class, open_class
from mecviz.document.learned.measurements import read_table
from mecviz.public.mec import document_of
from mecviz.text import for_console


def effect(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz effect", description="Print in how many DAGs X affects Y, and what to adjust for."
    )
    add_class(parser)
    parser.add_argument("x", metavar="X", help="the node that may be the cause")
    parser.add_argument("y", metavar="Y", help="the node that it may affect")
    parser.add_argument("--data", type=Path, metavar="FILE", help=f"for estimates: {DATA_HELP}")
    parser.add_argument("--paragraph", action="store_true", help="print the answer as a paper needs it")
    options = parser.parse_args(words)
    mec = open_class(options)
    data: Any = options.data and read_table(document_of(mec), options.data, options.encoding)
    answer = mec.effect(options.x, options.y, data=data)
    print(for_console(answer.paragraph()) if options.paragraph else answer)
    return 0
