"""Measurements from an Excel workbook. Its cells are turned to text, and then follow the rules for CSV."""

import io
import re
import warnings
from collections.abc import Collection
from functools import lru_cache
from typing import Any, NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.measurements import matrices
from mecviz.formats.measurements.body import SIMULATED_MARK, read_body
from mecviz.formats.measurements.files.opening import DataFile, reading
from mecviz.formats.measurements.files.sheets import blocks
from mecviz.formats.measurements.header import IN_A_SHEET, ColumnHeader, find_header, named_by, no_header
from mecviz.formats.measurements.sizes import MAX_SHEET_CELLS
from mecviz.formats.measurements.table import RawTable
from mecviz.formats.tables.cells import Row
from mecviz.formats.tables.numbers import decimal_mark
from mecviz.pausing import checkpoint
from mecviz.text import listed

_TOP_ROWS = 1_000  # of each sheet, by which one is chosen
_HEADER_ROWS = 100
_LONGEST_COVER = 10  # rows
_SAMPLE_ROWS = 10
_PERCENT_FORMAT = re.compile(r'[^"\\]*%')  # a sign in quotes is only a label
_LAST_ROW = 2**20  # Excel's


class SheetTable(NamedTuple):
    """A table that was found in a workbook."""

    name: str  # that of its sheet; a later table on one sheet adds its corner, as in Trial!F1
    sheet: Any
    header: ColumnHeader
    columns: list[int]  # of the sheet, from 0
    rows: list[Row]


class _SheetRows:
    """The filled rows of a sheet, as text. It keeps those that it has read, and so goes on after a pause."""

    def __init__(self, sheet: Any) -> None:
        sheet.reset_dimensions()  # some programs state a wrong size
        self._title, self._unread = sheet.title, iter(sheet.iter_rows(values_only=True))
        self._rows: list[Row] = []
        self._number = self._width = 0

    def up_to(self, last: int) -> list[Row]:
        while self._number < last and (values := next(self._unread, None)) is not None:
            self._number += 1
            self._width = max(self._width, len(values))
            if any(row := [_text(value) for value in values]):
                self._rows.append((self._number, row))
            if len(self._rows) * self._width > MAX_SHEET_CELLS:
                raise MecvizError(
                    f"The sheet “{self._title}” has more than {MAX_SHEET_CELLS:,} cells, which is the limit. "
                    "Save it as CSV."
                )
            checkpoint(self)
        return [(number, row) for number, row in self._rows if number <= last]


def _open(content: bytes) -> dict[Any, _SheetRows]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    return {sheet: _SheetRows(sheet) for sheet in book.worksheets}


# The explorer reads one upload several times: after each pause, for other nodes, and for another table.
_open_upload = lru_cache(maxsize=1)(_open)


def read_workbook(file: DataFile, names: Collection[str], top_only: bool = False) -> RawTable:
    """Read the table that was asked for, or else the largest of those that name the most nodes."""
    with reading(file.name), warnings.catch_warnings(action="ignore"), file.open() as stream:
        workbook = (_open_upload if file.is_upload else _open)(stream.read())
        try:
            return _read(workbook, file, names, top_only)
        except (Exception, KeyboardInterrupt):
            _open_upload.cache_clear()  # a sheet that failed midway would seem to end there
            raise


def _read(
    workbook: dict[Any, _SheetRows], file: DataFile, names: Collection[str], top_only: bool
) -> RawTable:
    shown = [sheet for sheet in workbook if sheet.sheet_state == "visible" or _is_on(file.sheet, sheet)]
    tops = {sheet: workbook[sheet].up_to(_TOP_ROWS) for sheet in shown}
    tables = {sheet: _tables(sheet, rows, names) for sheet, rows in tops.items()}
    sheet = _sheet_to_read(file, tables, names)
    fits_the_nodes = not names or any(named_by(table.header.cells, names) for table in tables[sheet])
    if not top_only and (fits_the_nodes or file.sheet):
        tables[sheet] = _tables(sheet, workbook[sheet].up_to(_LAST_ROW), names)
    chosen = _chosen(file, tables[sheet], names, [each.title for each in shown])
    if names and not named_by(chosen.header.cells, names):
        raise no_header(f"The sheet “{chosen.name}” of {file.name}", names, ", ".join(chosen.header.cells))
    matrices.refuse_triangle(file.name, [chosen.rows[:_HEADER_ROWS]])
    table = read_body(file.name, chosen.header, ((number, row, "") for number, row in chosen.rows))
    every = (each for found in tables.values() for each in found)
    others = tuple(each.name for each in every if each is not chosen and not _is_like_a_cover(each))
    notes = [_which_was_read(file, chosen.name, others), _percentages(chosen), *table.notes]
    return table._replace(
        notes=list(filter(None, notes)),
        simulated=any(row[0].startswith(SIMULATED_MARK) for _, row in tops[sheet]),
        sheet=chosen.name if others else "",
        other_sheets=others,
    )


def _is_like_a_cover(table: SheetTable) -> bool:
    """Tell a few lines of facts or remarks, which are not worth offering, from measurements."""
    header = table.header
    has_titles = sum(map(bool, header.cells)) > 1 and not header.is_made_up
    return len(header.numeric) < 2 and (not has_titles or len(table.rows) < _LONGEST_COVER)


def _is_on(table_name: str, sheet: Any) -> bool:
    """Tell whether a table's name is of this sheet. Excel ignores case too."""
    return sheet.title.casefold() in (table_name.casefold(), table_name.rpartition("!")[0].casefold())


def _text(value: object) -> str:
    if value is None:
        return ""
    text = str(value).strip().replace("\0", "")
    if isinstance(value, float):
        text = text.removesuffix(".0")
        if text[-4:-3] == "." and not decimal_mark([text]):
            return f"{text}0"  # as text, 1.593 might be thousands
    return text


def _tables(sheet: Any, rows: list[Row], names: Collection[str]) -> list[SheetTable]:
    from openpyxl.utils import get_column_letter

    found: list[SheetTable] = []
    for block in blocks(rows):
        top = {IN_A_SHEET: block.rows[:_HEADER_ROWS]}
        header = find_header(top, names) or find_header(top, ())
        if header and block.rows[-1][0] > header.line:
            corner = f"!{get_column_letter(block.columns[0] + 1)}{max(header.line, 1)}" if found else ""
            found.append(SheetTable(sheet.title + corner, sheet, header, *block))
    return found


def _sheet_to_read(file: DataFile, tables: dict[Any, list[SheetTable]], names: Collection[str]) -> Any:
    every = [table for found in tables.values() for table in found]
    asked = (sheet for sheet in tables if _is_on(file.sheet, sheet))
    return next(asked, None) or _chosen(file, every, names, [sheet.title for sheet in tables]).sheet


def _chosen(
    file: DataFile, tables: list[SheetTable], names: Collection[str], sheets: list[str]
) -> SheetTable:
    def merit(table: SheetTable) -> tuple[int, int]:
        # Numbers count, so that a long list of remarks does not outweigh the measurements.
        return named_by(table.header.cells, names), len(table.rows) * (1 + len(table.header.numeric))

    fitting = [table for table in tables if file.sheet.casefold() in ("", table.name.casefold())]
    if not fitting:
        lacks = f"no table “{file.sheet}”" if file.sheet else "no table with a header and rows under it"
        raise MecvizError(f"{file.name} has {lacks}. Its sheets are {_quoted(sheets, 12)}.")
    return max(fitting, key=merit)


def _percentages(table: SheetTable) -> str:
    """Say where a sheet shows a hundred times what it holds."""
    first = table.header.line + 1
    shown = {
        cell.column - 1
        for row in table.sheet.iter_rows(min_row=first, max_row=first + _SAMPLE_ROWS)
        for cell in row
        if cell.data_type == "n" and cell.value is not None and _PERCENT_FORMAT.match(cell.number_format)
    }
    titles = [
        title for i, title in zip(table.columns, table.header.cells, strict=False) if title and i in shown
    ]
    return f"Percentages in {listed(titles)} were read as Excel holds them: 25% is 0.25." if titles else ""


def _which_was_read(file: DataFile, chosen: str, others: tuple[str, ...]) -> str:
    if not others or (file.sheet and not file.is_upload):
        return ""
    note = f"Read the table “{chosen}” of {file.name}, which also has {_quoted(others, 4)}."
    return note if file.is_upload else f"{note} Choose with a path such as “{file.name}#{others[0]}”."


def _quoted(names: Collection[str], most: int) -> str:
    return listed([f"“{name}”" for name in names], most)
