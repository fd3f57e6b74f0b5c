"""Workbooks and other packed files, uploaded in the explorer."""

import gzip
import io

import pandas as pd
import pytest
from page import run_timers, send, text

from mecviz import example, explore

WORLD = example("chain").world(seed=0)
BEFORE = pd.DataFrame(WORLD.sample(60, seed=0))
AFTER = pd.DataFrame(WORLD.sample(25, seed=1, do={"b": 2}))


def workbook(**sheets):
    with pd.ExcelWriter(out := io.BytesIO()) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    return out.getvalue()


def upload(explorer, use, name, content):
    send(explorer, "chunk", 0, buffers=[content])
    send(explorer, "upload", use, name, len(content))
    run_timers(explorer)


def press(explorer, label):
    assert label in text(explorer, "statusbar")
    send(explorer, "offer", label)
    run_timers(explorer)


@pytest.mark.parametrize("use", ["data", "graph"])
def test_packed_files_are_taken_wherever_they_are_dropped(use):
    BEFORE.to_stata(stata := io.BytesIO())
    files = [
        workbook(Rows=BEFORE),
        stata.getvalue(),
        BEFORE.to_parquet(),
        gzip.compress(BEFORE.to_csv().encode()),
    ]
    for content in files:
        explorer = explore(example("chain"))
        upload(explorer, use, "rows", content)
        assert explorer.status == "Using 60 rows of data. It is not saved with your work."


def test_another_table_can_be_chosen():
    explorer = explore(example("chain"))
    sheets = {f"Week {week}": BEFORE[: 61 - week] for week in range(1, 6)}
    upload(explorer, "data", "weeks.xlsx", workbook(**sheets))
    assert "Read the table “Week 1” of weeks.xlsx, which also has “Week 2”" in explorer.status
    for label in ("Another table…", "More…", "Week 5"):
        press(explorer, label)
    assert "Read the table “Week 5”" in explorer.status and "56 rows of weeks.xlsx" in text(explorer, "panel")


def test_one_workbook_gives_the_rows_before_and_after_an_experiment():
    explorer, book = explore(example("chain")), workbook(Before=BEFORE, After=AFTER, Again=AFTER[:20])
    upload(explorer, "data", "trial.xlsx", book)
    explorer.show("experiments")
    send(explorer, "tick_result", 1)
    upload(explorer, "experiment", "trial.xlsx", book)
    assert "Weighed 25 rows" in explorer.status and "Read the table “After”" in text(explorer, "panel")
    press(explorer, "Another table…")
    press(explorer, "Again")
    assert "Weighed 20 rows" in explorer.status
