"""`mecviz learn`: the class that fits a file of measurements best, as text that `load` reads."""

import argparse
import sys
from pathlib import Path

from mecviz.cli.arguments import DATA_HELP, add_encoding, in_encoding
from mecviz.document import outputs
from mecviz.document.learned.header import with_header
from mecviz.document.learned.learning import learned_anew, recipe_of_options
from mecviz.document.learned.wording import origin
from mecviz.formats.knowledge.reading import read_tiers
from mecviz.formats.measurements.reading import read_data
from mecviz.public.cautions import warn
from mecviz.text import counted, for_console


def learn(words: list[str]) -> int:
    """Print the class on stdout, and all remarks on stderr."""
    parser = argparse.ArgumentParser(
        "mecviz learn",
        description="Print the best class that obeys the knowledge, as a graph for other commands.",
    )
    parser.add_argument("data", type=Path, metavar="DATA", help=DATA_HELP)
    parser.add_argument("--columns", nargs="+", metavar="TITLE", help="by default, all that can be used")
    parser.add_argument(
        "--penalty", type=float, default=1.0, help="above 1 for fewer edges than the BIC gives"
    )
    parser.add_argument("-k", "--knowledge", help="a file, or text such as 'a -> b; * !-> age'")
    parser.add_argument("--tiers", help="the order of the columns, such as 'age sex < smoking < weight'")
    parser.add_argument("--forbidden", help="a file, or text, of arrows that do not hold")
    parser.add_argument("--categories", nargs="+", default=(), metavar="TITLE", help="columns of codes")
    parser.add_argument("--targets", metavar="TITLE", help="the column that says which nodes were set")
    add_encoding(parser)
    options = parser.parse_args(words)

    table = read_data(options.data, (), options.encoding)
    recipe = recipe_of_options(table, options.categories, options.targets)
    knowledge, forbidden = (
        each and in_encoding(each, options.encoding) for each in (options.knowledge, options.forbidden)
    )
    tiers = options.tiers and read_tiers(in_encoding(options.tiers, options.encoding), table.columns)
    document = learned_anew(table, options.columns, options.penalty, recipe, knowledge, tiers, forbidden)
    warn(*(document.reading.cautions if document.reading else ()))
    _write(with_header(document, outputs.export(document, "text")))
    remark = f"{origin(document)} It has {counted(document.known.count(), 'DAG')}."
    print(f"mecviz: {remark}", file=sys.stderr)
    return 0


def _write(text: str) -> None:
    """In UTF-8 into a file or a pipe, whatever its code page, since that is what `load` expects."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        print(for_console(text), end="")
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
