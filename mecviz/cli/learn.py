"""`mecviz learn`: the class that fits a file of measurements best, as text that `load` reads."""

import argparse
import sys
from pathlib import Path

from mecviz.cli.arguments import DATA_HELP, add_encoding
from mecviz.core.data.learning import Learning
from mecviz.core.questions.answers import learned_from
from mecviz.document import outputs
from mecviz.document.learning import learned_document
from mecviz.formats.measurements.reading import read_data
from mecviz.public.cautions import warn
from mecviz.text import counted, for_console


def learn(words: list[str]) -> int:
    """Print the class on stdout, and all remarks on stderr."""
    parser = argparse.ArgumentParser(
        "mecviz learn",
        description="Print the class with the best Gaussian BIC, as a graph for other commands.",
    )
    parser.add_argument("data", type=Path, metavar="DATA", help=DATA_HELP)
    parser.add_argument("--columns", nargs="+", metavar="TITLE", help="by default, all that can be used")
    parser.add_argument(
        "--penalty", type=float, default=1.0, help="above 1 for fewer edges than the BIC gives"
    )
    add_encoding(parser)
    options = parser.parse_args(words)

    learning = Learning(read_data(options.data, (), options.encoding), options.columns, options.penalty)
    warn(*learning.data.notes, *learning.cautions())
    document, rows = learned_document(learning), learning.sample.rows
    _write(f"# Learned from {counted(rows, 'row')}\n{outputs.export(document, 'text')}")
    remark = f"{learned_from(rows, learning.greedy)} It has {counted(document.known.count(), 'DAG')}."
    print(f"mecviz: {remark}", file=sys.stderr)
    return 0


def _write(text: str) -> None:
    """In UTF-8 into a file or a pipe, whatever its code page, since that is what `load` expects."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        print(for_console(text), end="")
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
