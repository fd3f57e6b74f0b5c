"""Workbooks, Stata, Parquet and compressed files."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import mecviz
from mecviz import MecvizError
from mecviz.cli import main
from mecviz.formats.measurements import sizes
from mecviz.formats.measurements.files import opening, workbooks
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.measurements.recognising import looks_like_measurements
from mecviz.formats.source import Upload
from mecviz.pausing import Paused

HOURS, NOISE = np.random.default_rng(0).normal(size=(2, 40)).round(4)
FRAME = pd.DataFrame({"hours": HOURS, "pay": (2 * HOURS + NOISE).round(4)})
ROWS = [list(FRAME), *FRAME.to_numpy().tolist()]
CSV = FRAME.to_csv(index=False).encode()
COVER = [["Our study"], [], ["Made by", "Ada"], ["Year", 2024], ["Rows", 40]]


def written(write):
    write(out := io.BytesIO())
    return out.getvalue()


def workbook(prepare=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if prepare:
        prepare(book)
    return Upload("book.xlsx", written(book.save))


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def numbers(data):
    return {title: list(data.column(title)) for title in FRAME}


FILES = {
    "rows.xlsx": workbook(Rows=ROWS).content,
    "rows.dta": written(lambda out: FRAME.to_stata(out, write_index=False)),
    "new.dta": written(lambda out: FRAME.to_stata(out, write_index=False, version=118)),
    "rows.parquet": written(FRAME.set_axis([f"r{i}" for i in range(40)]).to_parquet),
    "rows.csv.gz": gzip.compress(CSV),
    "rows.csv.bz2": bz2.compress(CSV),
    "rows.csv.xz": lzma.compress(CSV),
    "rows.zip": zipped({"rows.csv": CSV, "__MACOSX/._rows.csv": b"\0"}),
    "wide.gz": gzip.compress(CSV.decode().encode("utf-16")),
}
FILES["rows.dta.gz"] = gzip.compress(FILES["rows.dta"])
FILES["misnamed.csv"] = FILES["rows.xlsx"]


@pytest.mark.parametrize("name", FILES)
def test_each_kind_by_path_by_upload_and_on_the_command_line(name, tmp_path, capsys):
    (path := tmp_path / name).write_bytes(FILES[name])
    for source in (path, str(path), Upload(name, FILES[name])):
        data = read_data(source)
        assert (data.name, list(data.columns), data.notes) == (name, list(FRAME), ())
        assert numbers(data) == FRAME.to_dict("list") and looks_like_measurements(source)
    assert main(["learn", str(path)]) == 0 and "hours -- pay" in capsys.readouterr().out
    assert main(["effect", "hours -> pay", "hours", "pay", "--keep-arrows", "--data", str(path)]) == 0
    assert f"{np.polyfit(FRAME.hours, FRAME.pay, 1)[0]:.2f}" in capsys.readouterr().out


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_is_cut_short_says_so(name):
    upload = Upload(name, FILES[name][: len(FILES[name]) * 2 // 3])
    assert looks_like_measurements(upload)  # so that Open gives this error too
    with pytest.raises(MecvizError, match=f"Cannot read {name}: .* damaged or cut short"):
        read_data(upload)


@pytest.mark.parametrize(
    ("content", "error"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"old workbook \(\.xls\)"),
        (zipped({"META-INF/manifest.xml": "", "content.xml": ""}), r"\(\.ods\), which is not read"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), r"\(\.xlsb\), which is not read"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "a zip archive of 2 files"),
        (b"$FL2@(#) SPSS DATA FILE", "an SPSS file"),
        (gzip.compress(b"X\n\0\0\0\3"), "an R data file"),
        (workbook(About=[["Our study"]]).content, "no table with a header.*“About”"),
    ],
    ids=["xls", "ods", "xlsb", "zip", "sav", "rds", "no table"],
)
def test_other_files_are_refused_by_name(content, error):
    with pytest.raises(MecvizError, match=error):
        read_data(Upload("rows", content))


def test_a_header_may_begin_like_a_parquet_file():
    assert list(read_data(Upload("genes.csv", b"PAR1,PAR2\n1,2\n3,5\n")).columns) == ["PAR1", "PAR2"]


@pytest.mark.parametrize("nodes", [(), ("hours", "pay")], ids=["by shape", "by names"])
@pytest.mark.parametrize(
    "sheets",
    [
        {"About": COVER, "Rows": ROWS, "Empty": []},
        {"Rows": [["Our study"], ["Exported", datetime(2024, 1, 2)], [], *ROWS, [], ["Source: ours"]]},
        {"Rows": [[], *([None, None, *row] for row in ROWS)]},
        {"Rows": [[a, None, b] for a, b in ROWS]},
        {"Rows": [[str(cell).replace(".", ",") for cell in row] for row in ROWS]},
        {"Rows": [*ROWS[:9], [], *ROWS[9:], FRAME.sum().tolist()]},
        {"Means": [ROWS[0], [1, 2], [3, 5]], "Rows": ROWS},
        {
            "Rows": [
                [*row, None, *extra]
                for row, extra in zip(ROWS, [["mean", "sd"], [1, 2], *[[]] * 39], strict=True)
            ]
        },
    ],
    ids=["cover", "title", "offset", "spacer", "text", "total", "summary sheet", "summary beside"],
)
def test_the_table_of_a_workbook_is_found(sheets, nodes):
    assert numbers(read_data(workbook(**sheets), nodes)) == FRAME.to_dict("list")


def test_cells_of_a_sheet():
    rows = [
        ["grams", "share", "sick", "dose", 2024],
        [621, 0.25, True, 1, 1],
        [1.593, 0.5, False, "#DIV/0!", 2],
    ]

    def as_percentages(book):
        for cell in book["Rows"]["B"]:
            cell.number_format = "0.0%"

    data = read_data(workbook(as_percentages, Rows=[*rows, [2.125, "#N/A", True, 3, 5]]))
    assert (list(data.column("grams")), list(data.column("2024"))) == ([621, 1.593, 2.125], [1, 2, 5])
    assert (data.levels("sick"), str(list(data.column("share")))) == (("false", "true"), "[0.25, 0.5, nan]")
    assert data.notes == ("Percentages in share were read as Excel holds them: 25% is 0.25.",)
    with pytest.raises(MecvizError, match="row 3 has “#DIV/0!”"):
        data.column("dose")


def test_a_sheet_is_named_and_can_be_chosen(tmp_path, capsys):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    other = [["soil", "crop"], *ROWS[1:11]]
    book = workbook(
        hide, About=COVER, Old=[*ROWS, *ROWS[1:]], Pilot=ROWS[:21], Main=ROWS, **{"Plot #2": other}
    )
    (path := tmp_path / "book.xlsx").write_bytes(book.content)
    with pytest.warns(
        UserWarning, match="“Main” of book.xlsx, which also has “Pilot” and “Plot #2”.*book.xlsx#Pilot"
    ):
        mecviz.learn(path)
    assert read_data(path, ["soil", "crop"]).sheet == "Plot #2"
    chosen = [read_data(f"{path}#{sheet}") for sheet in ("pilot", "Plot #2", "Old")]
    assert [(data.rows, data.notes) for data in chosen] == [(20, ()), (10, ()), (80, ())]
    assert main(["learn", f"{path}#Pilot"]) == 0 and "20 rows" in capsys.readouterr().out
    with pytest.raises(MecvizError, match=r"has no table “Mian”\. Its sheets are .*“Main”"):
        read_data(f"{path}#Mian")
    with pytest.raises(MecvizError, match=r"“Plot #2” of book\.xlsx has no header that names a node"):
        read_data(f"{path}#Plot #2", ["hours", "pay"])


@pytest.mark.parametrize(
    ("rows", "second"),
    [
        ([*ROWS[:31], [], ["After the raise"], ROWS[0], *ROWS[31:]], "Rows!A34"),
        (
            [[*a, None, *b] for a, b in zip(ROWS[:31], [ROWS[0], *ROWS[31:], *[[]] * 20], strict=True)],
            "Rows!D1",
        ),
    ],
    ids=["stacked", "side by side"],
)
def test_two_tables_on_one_sheet(rows, second):
    book = workbook(Rows=rows)
    first = read_data(book)
    assert (list(first.column("pay")), first.other_sheets) == (list(FRAME.pay[:30]), (second,))
    assert list(read_data(book._replace(sheet=second)).column("pay")) == list(FRAME.pay[30:])


def test_reading_an_upload_goes_on_after_a_pause(monkeypatch):
    book, pauses = workbook(Paused=ROWS), []

    def pause(keeper):
        pauses.append(keeper)
        raise Paused

    monkeypatch.setattr(workbooks, "checkpoint", pause)
    for _ in ROWS:
        with pytest.raises(Paused):
            read_data(book)
    assert numbers(read_data(book)) == FRAME.to_dict("list") and len(pauses) == len(ROWS)


def test_a_workbook_keeps_the_mark_of_simulated_rows():
    assert read_data(workbook(Rows=[["# Simulated by mecviz. Made up."], *ROWS])).simulated


def test_a_workbook_of_edges_or_tiers_is_no_data():
    edges, tiers = [[i, i + 1] for i in range(9)], [[f"n{i}", i // 3] for i in range(9)]
    assert not looks_like_measurements(workbook(Edges=[["from", "to"], *edges]))
    assert not looks_like_measurements(workbook(Tiers=[["node", "tier"], *tiers]))


def test_labels_of_stata():
    frame = pd.DataFrame({"dose": [1, 2, 1, 2], "age": [30, 99, 41, 52]})
    labels = {"dose": {1: "low", 2: "high"}, "age": {99: "refused"}}
    data = read_data(Upload("a.dta", written(lambda out: frame.to_stata(out, value_labels=labels))))
    assert (data.levels("dose"), list(data.column("age"))) == (("low", "high"), [30, 99, 41, 52])
    assert data.notes == ("Codes with a label were read as numbers in age (99 is “refused”).",)


def test_ordered_levels_keep_their_order():
    dose = pd.Categorical(["high", "low", None, "high"], ["low", "high"], ordered=True)
    frame = pd.DataFrame({"dose": dose})
    table, enum = (
        pa.table(frame),
        pl.DataFrame({"dose": ["high", "low", None, "high"]}).cast(pl.Enum(["low", "high"])),
    )
    sources = [table, table.to_batches()[0], {"dose": dose}, {"dose": table["dose"].chunk(0)}]
    sources += [table.to_pandas(types_mapper=pd.ArrowDtype)]
    sources += [Upload("a.parquet", written(write)) for write in (frame.to_parquet, enum.write_parquet)]
    for source in sources:
        data = read_data(source)
        assert (data.levels("dose"), str(list(data.column("dose")))) == (
            ("low", "high"),
            "[1.0, 0.0, nan, 1.0]",
        )


def test_limits_hold_for_what_a_file_unpacks_to(monkeypatch):
    monkeypatch.setattr(opening, "MAX_BYTES", 10**6)
    long = b"a,b\n" + b"1,2\n" * 300_000
    repeats = pa.table({"text": pa.DictionaryArray.from_arrays([0] * 2_000, ["x" * 1_000])})
    files = [gzip.compress(long), zipped({"a.csv": long}), zipped({"[Content_Types].xml": long})]
    files += [written(lambda out: pq.write_table(repeats, out, store_schema=False))]
    for content in files:
        with pytest.raises(MecvizError, match="packed unpacks to more than 1 MB"):
            read_data(Upload("packed", content))
    monkeypatch.setattr(sizes, "MAX_VALUES", 10)
    monkeypatch.setattr(workbooks, "MAX_SHEET_CELLS", 10)
    for name in ("rows.dta", "rows.parquet", "rows.xlsx"):
        with pytest.raises(MecvizError, match=r"more than 10 (values|cells)"):
            read_data(Upload(name, FILES[name]))


@pytest.mark.parametrize(("name", "module"), [("rows.dta", "pandas"), ("rows.parquet", "pyarrow.parquet")])
def test_a_missing_reader_gets_advice_that_works_there(name, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MecvizError, match=f"pip install {module.partition('.')[0]}”"):
        read_data(Upload(name, FILES[name]))
    monkeypatch.setattr(sys, "platform", "emscripten")
    with pytest.raises(MecvizError, match=r"in the browser\. Save it as CSV or as a workbook"):
        read_data(Upload(name, FILES[name]))


@pytest.mark.slow
def test_workbooks_and_gzip_need_no_numpy(tmp_path):
    code = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "narwhals", "pandas", "PIL"]))
from mecviz.formats.measurements.reading import read_data
assert "openpyxl" not in sys.modules
print(*(read_data(name).column("pay")[0] for name in ("rows.xlsx", "rows.csv.gz")))
"""
    for name in ("rows.xlsx", "rows.csv.gz"):
        (tmp_path / name).write_bytes(FILES[name])
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=tmp_path
    )
    assert done.stdout.split() == [str(FRAME.pay[0])] * 2
