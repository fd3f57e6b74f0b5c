"""Valid CSV in its ordinary forms gives the right numbers."""

import csv
import io
import random
from math import isnan

import numpy as np
import pandas as pd
import pytest

import mecviz
from mecviz import MecvizError
from mecviz.formats.measurements.reading import read_data

HOURS, NOISE = np.random.default_rng(0).normal(size=(2, 200))
FRAME = pd.DataFrame({"hours": HOURS, "pay": 2 * HOURS + NOISE})
TEXT = FRAME.to_csv(index=False)


def under_the_header(rows, text=TEXT):
    return text.replace("\n", f"\n{rows}\n", 1)


def with_remarks(*remarks):
    return FRAME.assign(notes=[*[""] * 5, *remarks, *[""] * (195 - len(remarks))])


def as_r_writes(frame, sep):
    return frame.to_csv(
        sep=sep, quoting=csv.QUOTE_NONNUMERIC, doublequote=False, escapechar="\\", index=False
    )


TICKETS = FRAME.set_axis([f"# {i}" if i % 4 == 0 else f"t{i}" for i in range(200)]).rename_axis("ticket")
FORMS = {
    "a wrapped remark": with_remarks("came late\nleft at 5, ill").to_csv(index=False),
    "paragraphs": with_remarks('a, b\n\n# c, "d"\ne, f, g', "x").to_csv(index=False),
    "a wrapped title": with_remarks("x")
    .rename(columns={"notes": "any\nremarks, please"})
    .to_csv(index=False),
    "some semicolons": FRAME.assign(drinks=["tea;coffee", "tea"] * 100).to_csv(index=False),
    "semicolons throughout": FRAME.assign(drinks="tea;coffee;milk").to_csv(index=False),
    "semicolons in the header too": FRAME.assign(**{"tea;milk": "yes;no"}).to_csv(index=False),
    "bars and tabs": FRAME.assign(tags="a|b", gap="c\td").to_csv(index=False),
    "commas among semicolons": FRAME.assign(who="Doe, J").to_csv(index=False, sep=";", decimal=","),
    "commas among tabs": FRAME.assign(doses="1,2,3,4").to_csv(index=False, sep="\t"),
    "decimal commas among spaces": FRAME.to_csv(index=False, sep=" ", decimal=","),
    "escapes of R": as_r_writes(with_remarks('said "no", and left', '5"', 'a", b'), ","),
    "escapes of R among spaces": as_r_writes(with_remarks('said "no" twice', '"'), " "),
    "a backslash at a cell's end": FRAME.assign(a="C:\\x\\", b="D:\\").to_csv(
        index=False, quoting=csv.QUOTE_ALL
    ),
    "JSON in a cell": FRAME.assign(log='{"said": "\\"no\\", twice"}').to_csv(index=False),
    "a comment of one word": under_the_header("#approved"),
    "a comment with commas": under_the_header("# checked, twice"),
    "facts above the header": "Study,Ours\nRows,200\n\n" + TEXT,
    "many comments on top": "# a line of the instrument's log\n" * 80 + TEXT,
    "quoted cells like comments": TICKETS.to_csv(quoting=csv.QUOTE_ALL),
    "only such cells": FRAME.set_axis([f"# {i}" for i in range(200)]).rename_axis("ticket").to_csv(),
    "percentages": FRAME.assign(hours=[f"{value!r}%" for value in HOURS.tolist()]).to_csv(index=False),
    "constant text": FRAME.assign(study="Pilot sample").to_csv(index=False),
    "dates": FRAME.assign(day=pd.date_range("2021", periods=200, freq="7h")).to_csv(index=False),
}


@pytest.mark.parametrize("nodes", [(), ("hours", "pay")], ids=["by shape", "by names"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_every_row_with_no_doubt(form, nodes):
    data = read_data(FORMS[form], nodes)
    assert ({title: list(data.column(title)) for title in FRAME}, data.notes) == (FRAME.to_dict("list"), ())


def test_whatever_the_csv_module_writes_is_read():
    draw = random.Random(0)
    pieces = ["red", "a b", ",", ";", "\t", "|", '"', "\n", "#", "'", ", ", "é"]
    for _ in range(60):
        rows = [
            [draw.gauss(0, 1), "x" + "".join(draw.choices(pieces, k=3)), draw.gauss(0, 1)] for _ in range(12)
        ]
        out = io.StringIO()
        csv.writer(out, delimiter=draw.choice(",;\t|")).writerows([["a", "note", "b"], *rows])
        data = read_data(out.getvalue())
        assert [*zip(data.column("a"), data.column("b"), strict=True)] == [(a, b) for a, _, b in rows]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (TICKETS.to_csv(), "Read as rows, in spite of a # at the start: lines 2, 6 and 48 more"),
        (under_the_header("# 1.5,2.5"), "Left out as comments, for a # at the start: line 2."),
        (under_the_header("How long?,How much?"), "Line 2 has no number"),
        (under_the_header("h,\nHow long?,How much?"), "Line 3 has no number"),
        (
            under_the_header(
                '"How long,\nin all?",How much?\n"{""ImportId"":""Q1""}","{""ImportId"":""Q2""}"'
            ),
            "Line 4 is part of a survey's header",
        ),
    ],
    ids=["tickets", "a row switched off", "questions", "units and questions", "Qualtrics"],
)
def test_rows_in_doubt_are_named(text, note):
    for nodes in ((), ("hours", "pay")):
        data = read_data(text, nodes)
        assert list(data.column("pay")) == list(FRAME.pay) and data.notes[-1].startswith(note)


def test_questions_over_categories_are_no_levels():
    answers = (FRAME > 0).replace({True: "agree", False: "disagree"}).to_csv(index=False)
    data = read_data(under_the_header("Do you work long?,Are you paid well?", answers))
    assert (data.rows, data.levels("pay")) == (200, ("agree", "disagree"))


def test_names_of_groups_of_columns_are_no_header():
    assert list(read_data("work,work\n" + TEXT).columns) == ["hours", "pay"]


@pytest.mark.parametrize(
    ("top", "titles"),
    [
        ("id,Work,,age\n,hours,pay,", ["id", "hours", "pay", "age"]),
        ("id,Age,Drinks,\n,Response,tea,coffee", ["id", "Age", "tea", "coffee"]),
        ("id,2019,2020,2021", ["id", "2019", "2020", "2021"]),
    ],
)
def test_headers_of_two_rows_or_of_years(top, titles):
    text = top + "".join(f"\np{i},{i % 5},{i * i},{30 - i % 4}" for i in range(9))
    for nodes in ((), titles[1:]):
        data = read_data(text, nodes)
        assert (list(data.columns), data.rows, data.notes) == (titles, 9, ())


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a,b,note\n" + "1,2\n" * 9, "Line 2 has 2 cells, but the header has 3"),
        ('a,b,note\n1,2,"open\n' + "3,4,x\n" * 9, "Line 2: a quotation mark is not closed"),
    ],
)
def test_a_fault_in_the_first_row_is_named(text, error):
    with pytest.raises(MecvizError, match=error):
        read_data(text)


def test_a_row_of_level_counts_is_left_out():
    codes = pd.DataFrame(np.random.default_rng(0).integers(0, [2, 3, 2], (100, 3)), columns=[*"pqr"])
    data = read_data(under_the_header("2,3,2", codes.to_csv(index=False)))
    assert list(data.column("q")) == list(codes.q) and "number of levels" in data.notes[0]
    assert read_data(under_the_header("2,2,2", codes.to_csv(index=False))).rows == 101


def test_ditto_marks_swallow_no_row():
    with pytest.raises(MecvizError, match="Line 3: a quotation mark is not closed"):
        read_data('a,b,who\n1,2,Ada\n3,4,"\n5,6,"\n7,8,Bo\n')


def column(cells, delimiter="\t", other="1"):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows([["x", "y"], *([cell, other] for cell in cells)])
    return [None if isnan(value) else value for value in read_data(out.getvalue(), "xy").column("x")]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["12.5%", "-3 %", "0", "NA"], [12.5, -3, 0, None]),
        (["12,5\xa0%", "3\xa0%"], [12.5, 3]),
        (["$1,250.50", "-$3", "$-4", "7"], [1250.5, -3, -4, 7]),
        (["$1,250", "$900", "($30)", "$ (5)"], [1250, 900, -30, -5]),
        (["1.250,50 €", "3 €"], [1250.5, 3]),
        (["R$ 1.250,50", "R$ 3"], [1250.5, 3]),
        (["CHF 1'250.50", "CHF 3"], [1250.5, 3]),
        (["2.5", "(1.25)"], [2.5, -1.25]),
    ],
)
def test_percentages_and_money(cells, numbers):
    assert column(cells) == column(cells, ",") == column(cells, ";") == numbers
    in_a_frame = read_data(pd.DataFrame({"x": cells})).column("x")
    assert [None if isnan(value) else value for value in in_a_frame] == numbers


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        (["12%", "0.5"], "line 3 has “0.5”, while other cells are in %"),
        (["$5", "€6"], "line 3 has “€6”, while other cells are in \\$"),
        (["(0.12)", "(0.3)"], "brackets"),
        (["621", "1.593", "88"], "line 3 has “1.593”, which may be a decimal or thousands"),
        (["621", "1,593", "88"], "line 3 has “1,593”, which may be a decimal or thousands"),
        (["1.200 €", "2.500 €"], "thousands"),
    ],
)
def test_numbers_with_two_readings_are_refused(cells, error):
    with pytest.raises(MecvizError, match=error):
        column(cells)


def test_points_for_thousands():
    assert column(["621", "1.593"], other="0,5") == column(["621", "1.593", "1.000.000"])[:2] == [621, 1593]
    assert column(["621", "1.593", "0.25"]) == [621, 1.593, 0.25]
    with pytest.raises(MecvizError, match="thousands"):
        column(["621", "1.593", "88"], ",", other="0.5")
    assert read_data("x\ty\n1.593\t1\n2.410\t2\n").notes == (
        "Points, as in 1.593, were read as decimal points and not as marks of thousands.",
    )


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("Pilot sample", "constant"),
        (pd.date_range("2021", periods=200), "dates or times"),
        (pd.to_timedelta(range(200), "s"), "dates or times"),
        (["late", "ill", *[None] * 198], "mostly empty"),
        (["late", "5", *[None] * 198], "mostly empty"),
        (["7", "12", *(f"remark {i}" for i in range(198))], "not numbers"),
    ],
)
def test_learning_passes_over_columns_that_are_no_measurements(cells, reason):
    with pytest.warns(UserWarning, match=rf"Left out extra \({reason}\)"):
        assert mecviz.learn(FRAME.assign(extra=cells)).nodes == ("hours", "pay")


def test_dates_of_numpy_are_no_numbers():
    days = np.arange(200).astype("M8[D]").astype("M8[ns]")
    with pytest.raises(MecvizError, match="day is not numeric"):
        read_data({"day": days}).column("day")


@pytest.mark.parametrize("title", ["respno", "card"])
def test_a_serial_number_with_gaps_is_named(title):
    draw = np.random.default_rng(0)
    serial = 200 + np.cumsum(draw.integers(1, 9, 200))
    with pytest.warns(UserWarning, match=f"{title} may only number the rows"):
        mecviz.learn(FRAME.assign(**{title: draw.permutation(serial) if title == "respno" else serial}))
