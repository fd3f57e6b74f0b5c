"""Measurements from a CSV file as people save it, read in one pass."""

import csv
import re
from array import array
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice
from math import inf, isfinite

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.measurements import matrices
from mecviz.formats.measurements.header import Header, find_header
from mecviz.formats.measurements.lines import TextSource, open_text
from mecviz.formats.measurements.sizes import check_values
from mecviz.formats.measurements.table import RawColumn, Table
from mecviz.formats.measurements.values import NEVER_A_LEVEL, Written, is_missing
from mecviz.formats.source import excerpt
from mecviz.formats.tables import cells
from mecviz.formats.tables.numbers import decimal_mark, is_number, numbers
from mecviz.formats.tables.rules import has_comment_sign
from mecviz.pausing import checkpoint
from mecviz.text import counted

SIMULATED_MARK = "# Simulated by mecviz"  # above the rows that the explorer offers for download

_TOP_LINES = 500  # in which the header is looked for
_BATCH = 500  # rows
_LONGEST_FOOTER = 50
_APART = "\0"  # between cells; no text holds it
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum|mean|average", re.IGNORECASE)
_AS_NAN = {form: "nan" for word in NEVER_A_LEVEL for form in (word, word.upper())}


def read_delimited(source: TextSource, names: Collection[str], encoding: str | None) -> Table:
    """Split a text into its columns.

    Parameters
    ----------
    source : str, path or Upload
    names : collection of str
        The nodes, which tell where the header is. There may be none.
    encoding : str or None

    Returns
    -------
    Table
        Without the columns that have no title.

    Raises
    ------
    MecvizError
        If it cannot be opened, has no header, or has a row of another width.
    """
    name, lines, note = open_text(source, encoding, bool(names) and all(map(str.isascii, names)))
    first_lines = list(islice(lines, _TOP_LINES))
    subject, top = name or "The data", "".join(first_lines)
    matrices.refuse_triangle(subject, top)
    header = find_header(subject, top, names)
    body = _Body(header)
    if note:
        body.notes.append(note)
    if header.is_made_up:
        body.notes.append(f"{subject} has no header, so its columns are called X1, X2 and so on.")
    body.read(_rows_below(header, chain(first_lines, lines)))
    return body.table(name)._replace(simulated=SIMULATED_MARK in top)


def _rows_below(header: Header, lines: Iterator[str]) -> Iterator[cells.Row]:
    """Without blank rows, comments and repeats of the header. Cells may still have spaces round them."""
    delimiter, numbered = header.delimiter, enumerate(lines, 1)
    doubtful = {"", "#", header.cells[0][:1], "\x1a"}  # the starts of rows that need a closer look
    for number, line in numbered:
        if '"' in line:
            row = _quoted_row(number, chain([line], (more for _, more in numbered)), delimiter)
        else:
            row = line.split() if delimiter == " " else line.rstrip("\n").split(delimiter)
        if number <= header.line or not row:
            continue
        if row[0].lstrip()[:1] in doubtful:
            row = [cell.strip().strip("\x1a") for cell in row]
            if not any(row) or row == header.cells or has_comment_sign(row):
                continue
        yield number, row


def _quoted_row(number: int, lines: Iterator[str], delimiter: str) -> list[str]:
    """It takes further lines only for a cell that wraps."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").replace("\xa0", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        row = next(reader)
    except csv.Error as error:
        raise MecvizError(f"Line {number}: cannot split it into cells ({error}).") from None
    if reader.line_num > 1 and any(delimiter in cell.partition("\n")[2] for cell in row):
        raise MecvizError(f"Line {number}: a quotation mark is not closed on its line.")
    return row


class _Body:
    """The columns under a header, which grow by batches of rows.

    Most of the time would go on turning cells into numbers, and a question needs few of the columns. So each
    is kept as text, a string for each batch, until it is asked for.
    """

    def __init__(self, header: Header) -> None:
        self.notes: list[str] = []
        self._header = header
        self._texts: dict[int, list[str]] = {i: [] for i, title in enumerate(header.cells) if title}
        self._lines = array("I")  # of each row
        self._has_row_names = False
        self._shown_mark = ""  # the decimal mark, once a cell shows it

    def read(self, rows: Iterator[cells.Row]) -> None:
        batch = list(islice(rows, _BATCH + _LONGEST_FOOTER))
        while more := list(islice(rows, _BATCH)):
            self._add(batch[:-_LONGEST_FOOTER])
            batch = batch[-_LONGEST_FOOTER:] + more
        self._add(self._without_footer(batch))

    def table(self, name: str) -> Table:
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
            return f"line {self._lines[row]}"

        return Table(name, len(self._lines), titles, raw, self._parse, place, self.notes, peek)

    @property
    def _mark(self) -> str:
        """Spreadsheets that write 1.250 for a thousand also write semicolons, so there it must be shown."""
        return self._shown_mark or ("" if self._header.delimiter == ";" else ".")

    def _parse(self, written: Sequence[str]) -> Sequence[float]:
        mark = self._shown_mark if any("," in cell for cell in written) else self._mark
        return numbers(["" if is_missing(cell) else cell for cell in written], mark)

    def _add(self, batch: list[cells.Row]) -> None:
        checkpoint()
        if not self._lines and batch:
            self._look_for_row_names(batch)
            batch = self._without_units(batch)
        if not batch:
            return
        if self._has_row_names:
            batch = [(number, row[1:]) for number, row in batch]
        width = len(self._header.cells)
        flat: list[str] = []
        for number, row in batch:
            flat += row if len(row) == width else self._fitted(number, row)
        self._lines.extend([number for number, _ in batch])
        check_values(len(self._lines), len(self._texts))
        for i, texts in self._texts.items():
            texts.append(text := _APART.join(flat[i::width]))
            if not self._shown_mark and ("." in text or "," in text):
                self._shown_mark = decimal_mark(map(str.strip, flat[i::width]))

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

    def _without_units(self, batch: list[cells.Row]) -> list[cells.Row]:
        """Leave out a first row such as `kg,mm`: it has no number, and several words over numbers."""
        (number, first), *rest = batch
        words = [i for i, cell in enumerate(first) if not is_missing(cell)]
        over_numbers = [i for i in words if any(is_number(row[i].strip()) for _, row in rest if i < len(row))]
        if len(over_numbers) < 2 or any(is_number(first[i].strip()) for i in words):
            return batch
        if any(first[i] in row[i : i + 1] for i in over_numbers for _, row in rest):  # a word that recurs
            return batch
        self.notes.append(f"Line {number} has no number, so it was left out as a row of units.")
        return rest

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
            self.notes.append(
                f"Line {number}, {excerpt(row[0])}, was left out: it is no row of measurements."
            )
            batch.pop()
        return batch


def _column(texts: list[str], mark: str) -> RawColumn:
    """An array if `float` reads all the cells, which is far quicker than the rules for other cells."""
    column = array("d")
    for text in texts:
        checkpoint()
        values = _plain_numbers(text, mark)
        if values is None:
            return Written(cell.strip() for text in texts for cell in text.split(_APART))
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
