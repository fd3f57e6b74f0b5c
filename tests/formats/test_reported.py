"""Graphs in the forms that users reported. The lines with data are tested with the measurements."""

import json
import warnings
from pathlib import Path

import pytest

from mecviz import load
from mecviz.formats.source import Upload

LINES = (Path(__file__).parent / "reported.jsonl").read_text("utf-8").splitlines()
CASES = {case["name"]: case for case in map(json.loads, LINES) if "data" not in case}
DOUBTS = {"comment_row.csv": "Line 2, “# draft, not final”, was read as a row. If it is a comment, delete it"}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
@pytest.mark.parametrize("how", ["file", "pasted", "string"])
def test_each_report(case, how):
    text = case["text"]
    source = {
        "file": Upload(case["name"], text.encode()),
        "pasted": Upload("", text.encode()),
        "string": text,
    }
    with warnings.catch_warnings(record=True, action="always") as caught:
        count = load(source[how]).count()
    said = " ".join(str(warning.message) for warning in caught)
    if case.get("or_warn"):
        assert count == case["count"] or DOUBTS[case["name"]] in said
    else:
        assert count == case["count"]
        assert all(word in said for word in case["warns"]) if "warns" in case else not said
