"""The target for the readers of graphs: time linear in the text, even in one made to slow them down.

The tests count the steps of patterns on short texts. This times all the work, on long ones.
"""

from contextlib import suppress
from functools import partial

from benchmarks.measure import Row, machine, ratio, report, seconds
from mecviz import MecvizError, load
from mecviz.formats.source import Upload

STARTS = ("", "a ", "from,to\n", "digraph {", "dag {", "[(", "y ~ ", "> x\n", "|a|b|\n|-|-|\n", "matrix(c(")
PIECES = (" ", "\n", '"', "\\", "-", "a-", "/*", "<", "probability(", "variable ", "; ", "--- ")
SIZE, GROWTH = 10_000, 4
ROUNDS = 3


def run(size: int = SIZE, rounds: int = ROUNDS) -> list[Row]:
    def read_runs(start: str, length: int) -> None:
        for piece in PIECES:
            with suppress(MecvizError):
                load(Upload("", (start + piece * (length // len(piece)) + "}!").encode()))

    def growth(start: str) -> float:
        short, long = (partial(read_runs, start, length) for length in (size, GROWTH * size))
        short()  # its imports are not timed
        return ratio(partial(seconds, long), partial(seconds, short), rounds)

    measure = f"A run of {GROWTH * size:,} signs against one of {size:,}: the largest ratio of times"
    return [Row(measure, max(map(growth, STARTS)), 2 * GROWTH)]  # a quadratic reader would give 16


if __name__ == "__main__":
    print(machine())
    report(run())
