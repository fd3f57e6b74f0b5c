"""The target for data: an effect from a large CSV file, by its path and through pandas."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measure import Row, machine, peak_bytes, ratio, report, seconds
from mecviz import example

ROWS, COLUMNS = 1_000_000, 20
ROUNDS = 3


def run(rows: int = ROWS, rounds: int = ROUNDS) -> list[Row]:
    mec = example("coffee")
    titles = [*mec.nodes, *(f"other{i}" for i in range(COLUMNS - len(mec.nodes)))]
    with TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        table = np.random.default_rng(0).normal(size=(rows, COLUMNS))
        np.savetxt(path, table, "%.4f", ",", header=",".join(titles), comments="")

        def by_path() -> object:
            return mec.effect("coffee", "focus", data=path).cases

        def through_pandas() -> object:
            return mec.effect("coffee", "focus", data=pd.read_csv(path)).cases

        through_pandas()  # its imports are not timed
        time = ratio(lambda: seconds(by_path), lambda: seconds(through_pandas), rounds)
        memory = peak_bytes(by_path) / peak_bytes(through_pandas)
    measure = f"An effect from a CSV of {rows:,} rows and {COLUMNS} columns, by path against through pandas"
    return [Row(f"{measure}: time", time, 3), Row(f"{measure}: peak memory", memory, 1)]


if __name__ == "__main__":
    print(machine())
    report(run())
