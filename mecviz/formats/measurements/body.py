"""The rows under a header, of a text or a sheet: which of them are measurements, and their columns."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import inf, isfinite

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.measurements import subheads
from mecviz.formats.measurements.header import IN_A_SHEET, ColumnHeader, is_word
from mecviz.formats.measurements.sizes import check_values
from mecviz.formats.measurements.table import RawColumn, RawTable
from mecviz.formats.measurements.values import NEVER_A_LEVEL, Written, is_missing
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import decimal_mark, is_number, may_have_points_for_thousands, numbers
from mecviz.pausing import checkpoint
from mecviz.text import counted, listed

SIMULATED_MARK = "# Simulated by mecviz"  # above the rows that the explorer offers for download

_BATCH = 500  # rows
_ROWS_FOR_THE_MARK = 10_000  # in which the table's decimal mark is looked for
_LONGEST_FOOTER = 50
_APART = "\0"  # between cells; no text holds it
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum|mean|average", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]")
_AS_NAN = {form: "nan" for word in NEVER_A_LEVEL for form in (word, word.upper())}


def read_body(name: str, header: ColumnHeader, records: Iterable[cells.Record]) -> RawTable:
    """Gather the columns that have a title. `records` start at the top, and are read once."""
    body = _Body(header)
    if header.is_made_up:
        body.notes.append(f"{name or 'The data'} has no header, so its columns are called X1, X2 and so on.")
    body.read(body.rows_among(records))
    return body.table(name)


class _Body:
    """The columns under a header, which grow by batches of rows.

    Most of the time would go on turning cells into numbers, and a question needs few of the columns. So each
    is kept as text, a string for each batch, until it is asked for.
    """

    def __init__(self, header: ColumnHeader) -> None:
        self.notes: list[str] = []
        self._header = header
        self._unit = "row" if header.delimiter == IN_A_SHEET else "line"
        self._texts: dict[int, list[str]] = {i: [] for i, title in enumerate(header.cells) if title}
        self._lines = array("I")  # of each row
        self._has_row_names = False
        self._is_simulated = False
        self._shown_mark = ""  # the decimal mark, once a cell shows it
        self._pointed = ""  # the first number with a point, while no cell has shown the mark
        self._switched_off: list[int] = []  # lines such as `# 1.5,2`
        self._maybe_comments: list[int] = []  # lines such as `# 4,1.5,2`

    def rows_among(self, records: Iterable[cells.Record]) -> Iterator[cells.Row]:
        """Skip blank rows, comments and repeats of the header. Cells may still have spaces round them."""
        header = self._header
        doubtful = {"", "#", header.cells[0][:1], "\x1a"}  # the starts of rows that need a closer look
        for number, row, line in records:
            if not row:
                continue
            if row[0].lstrip()[:1] in doubtful:
                row = [cell.strip().strip("\x1a") for cell in row]
                self._is_simulated |= row[0][:1] == "#" and line.lstrip('" ').startswith(SIMULATED_MARK)
                if number <= header.line or not any(row) or row == header.cells:
                    continue
                if row[0].startswith("#") and self._is_comment(number, row, line):
                    continue
            if number > header.line:
                yield number, row

    def _is_comment(self, number: int, row: list[str], line: str) -> bool:
        """Tell a remark from a row whose first cell begins with #, and keep track of doubtful ones."""
        header, first = self._header, row[0]
        if is_missing(first) or _SPREADSHEET_ERROR.fullmatch(first):
            return False
        if not any(row[1:]) or (header.delimiter == " " and first == "#"):
            return True
        if not line.lstrip().startswith("#"):  # it is in quotes, or in a sheet
            return False
        over_numbers = [row[i] for i in header.numeric if 0 < i < len(row)]
        fits = max(self._texts, default=0) < len(row) and not any(row[len(header.cells) :])
        if not fits or any(map(is_word, over_numbers)):
            return True
        if 0 in header.numeric:
            self._switched_off.append(number)
            return True
        self._maybe_comments.append(number)
        return False

    def read(self, rows: Iterator[cells.Row]) -> None:
        batch = list(islice(rows, _BATCH + _LONGEST_FOOTER))
        while more := list(islice(rows, _BATCH)):
            self._add(batch[:-_LONGEST_FOOTER])
            batch = batch[-_LONGEST_FOOTER:] + more
        self._add(self._without_footer(batch))

    def table(self, name: str) -> RawTable:
        titles: list[Node] = [cells.name_in(self._header.cells[i]) for i in self._texts]
        texts = list(self._texts.values())
        columns: dict[int, RawColumn] = {}

        def raw(position: int) -> RawColumn:
            if position not in columns:
                columns[position] = _column(texts[position], self._mark)
                texts[position].clear()
            return columns[position]

        def peek(position: int) -> Sequence[float]:
            batches = texts[position]
            if len(batches) < 2:  # the last one may hold summary rows
                return ()
            return _plain_numbers(batches[0], self._mark) or ()

        def place(row: int) -> str:
            return f"{self._unit} {self._lines[row]}"

        notes = [*self.notes, *self._doubts()]
        return RawTable(
            name, len(self._lines), titles, raw, self._parse, place, notes, peek, self._is_simulated
        )

    def _doubts(self) -> Iterator[str]:
        if self._switched_off:
            yield f"Left out as comments, for a # at the start: {_lines(self._switched_off)}."
        if 0 < len(self._maybe_comments) < len(self._lines):
            yield f"Read as rows, in spite of a # at the start: {_lines(self._maybe_comments)}."
        if self._pointed and not self._shown_mark and self._header.delimiter not in (",", ";"):
            yield f"Points, as in {self._pointed}, were read as decimal points and not as marks of thousands."

    @property
    def _mark(self) -> str:
        """Spreadsheets that write 1.250 for a thousand also write semicolons, so there it must be shown."""
        return self._shown_mark or ("" if self._header.delimiter == ";" else ".")

    def _parse(self, written: Sequence[str]) -> Sequence[float]:
        filled = ["" if is_missing(cell) else cell for cell in written]
        return numbers(filled, self._shown_mark, assume_point=self._mark == ".")

    def _add(self, batch: list[cells.Row]) -> None:
        checkpoint()
        if not self._lines and batch:
            self._look_for_row_names(batch)
            remarks = subheads.find([row for _, row in batch])
            for (number, _), remark in zip(batch, remarks, strict=False):
                self.notes.append(f"{self._unit.title()} {number} {remark}.")
            batch = batch[len(remarks) :]
        if not batch:
            return
        if self._has_row_names:
            batch = [(number, row[1:]) for number, row in batch]
        width = len(self._header.cells)
        rows = [row if len(row) == width else self._fitted(number, row) for number, row in batch]
        self._lines.extend([number for number, _ in batch])
        check_values(len(self._lines), len(self._texts))
        columns = list(zip(*rows, strict=True))
        seeks_the_mark = len(self._lines) < _ROWS_FOR_THE_MARK
        for i, texts in self._texts.items():
            texts.append(text := _APART.join(columns[i]))
            if seeks_the_mark and not self._shown_mark and ("." in text or "," in text):
                self._look_for_the_mark([cell.strip() for cell in columns[i]])

    def _look_for_the_mark(self, column: list[str]) -> None:
        self._shown_mark = decimal_mark(column)
        if not self._pointed and not may_have_points_for_thousands(column):  # such a column is refused
            self._pointed = next((cell for cell in column if "." in cell and is_number(cell)), "")

    def _fitted(self, number: int, row: list[str]) -> list[str]:
        """A row may lack or add empty cells at its end."""
        width, needed = len(self._header.cells), max(self._texts) + 1
        if len(row) < needed or any(cell.strip() for cell in row[width:]):
            raise MecvizError(f"Line {number} has {counted(len(row), 'cell')}, but the header has {needed}.")
        return (row + [""] * width)[:width]

    def _look_for_row_names(self, batch: list[cells.Row]) -> None:
        """R's write.table gives them no title."""
        width = len(self._header.cells)
        labels = {row[0].strip() for _, row in batch if len(row) == width + 1 and row[-1].strip()}
        if len(labels) == len(batch) and all(label.isdigit() or not is_number(label) for label in labels):
            self._has_row_names = True
            if labels != set(map(str, range(1, len(batch) + 1))):
                self.notes.append(
                    "Each row has one cell more than the header, so the first was read as its name."
                )

    def _without_footer(self, batch: list[cells.Row]) -> list[cells.Row]:
        """Leave out last rows that are remarks, or that call themselves a total."""
        batch = [(number, [cell.strip() for cell in row]) for number, row in batch]
        firsts = [row[0] for _, row in batch]
        while batch:
            number, row = batch[-1]
            is_remark = not (any(row[1:]) or is_number(row[0]) or is_missing(row[0]))
            is_footer = (is_remark and len(self._header.cells) > 1) or _SUMMARY.fullmatch(row[0])
            if not is_footer:
                break
            above = (cell.strip() for text in self._texts.get(0, ()) for cell in text.split(_APART))
            if firsts.count(row[0]) > 1 or row[0] in above:  # one that recurs, such as “average”, is a level
                break
            place = f"{self._unit.title()} {number}, {excerpt(row[0])}"
            self.notes.append(f"{place}, was left out: it is no row of measurements.")
            batch.pop()
        return batch


def _lines(found: list[int]) -> str:
    return f"{'line' if len(found) == 1 else 'lines'} {listed(map(str, found), 3)}"


def _column(texts: list[str], mark: str) -> RawColumn:
    """Make an array if `float` reads all the cells, which is far quicker than the rules for other cells."""

    def written() -> Iterator[str]:
        return (cell.strip() for text in texts for cell in text.split(_APART))

    if any("." in text for text in texts) and may_have_points_for_thousands(written()):
        return Written(written())
    column = array("d")
    for text in texts:
        checkpoint()
        values = _plain_numbers(text, mark)
        if values is None:
            return Written(written())
        column.fromlist(values)
    return column


def _plain_numbers(text: str, mark: str) -> list[float] | None:
    """None unless each cell is missing, or a finite number with no other sign than this decimal mark."""
    if "_" in text or (mark != "." and "." in text):  # `float` takes 1_000
        return None
    written = (text.replace(",", ".") if mark == "," else text).split(_APART)
    try:
        values = list(map(float, written))
    except ValueError:
        try:
            values = list(map(float, map(_AS_NAN.get, written, written)))
        except ValueError:
            return None
    if not isfinite(sum(values)) and (inf in values or -inf in values):
        return None
    return values
