"""Measurements from a CSV file as people save it, read in one pass."""

from collections.abc import Collection
from itertools import chain, islice

from mecviz.formats.measurements import matrices
from mecviz.formats.measurements.body import read_body
from mecviz.formats.measurements.files.lines import open_text
from mecviz.formats.measurements.files.opening import DataFile
from mecviz.formats.measurements.header import find_header, no_header, splittings
from mecviz.formats.measurements.table import RawTable
from mecviz.formats.tables import cells


def read_delimited(file: DataFile | str, names: Collection[str], encoding: str | None) -> RawTable:
    """Split a text into its columns. `names` are the nodes, if any, and tell where the header is."""
    text = open_text(file, encoding, any_code_page=bool(names) and all(map(str.isascii, names)))
    subject, top = text.name or "The data", splittings(text.top)
    matrices.refuse_triangle(subject, top.values())
    header = find_header(top, names)
    if header is None:
        first_line = "".join(text.top).strip().partition("\n")[0]
        for delimiter in filter(first_line.__contains__, ",;\t"):
            list(islice(cells.rows("".join(text.top), delimiter), 2))  # raises if an open quote took the rest
        raise no_header(subject, names, first_line)
    table = read_body(text.name, header, cells.records(chain(text.top, text.rest), header.delimiter))
    return table._replace(notes=[text.note, *table.notes]) if text.note else table
