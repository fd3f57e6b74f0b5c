"""The header and rows of an edge table in text, without the traces that R and pandas leave in it."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.source import cut_short, excerpt, lines, top_lines
from mecviz.formats.tables import cells, headers

_PRINTED_AS_MISSING = ("<NA>", "NaN", "nan", "None")
_QUOTED = r'"(?:[^"]|"")*+"'
_AS_R_WRITES = re.compile(rf"(?:{_QUOTED}|NA|TRUE|FALSE|[\d.eE+\s,;-])*+")  # every name is in quotes
_BARE_NA = re.compile(rf"({_QUOTED})|NA")
_WHOLE_FLOAT = re.compile(r"\d++\.0")


def header_and_rows(text: str) -> tuple[list[str], Iterator[cells.Row]]:
    found = headers.find_header(text)
    if not found:
        last = re.split(r"[,;|\s]++", "".join(top_lines(text)[-1:]))
        like_a_matrix = sum(weights.number(cell) is not None for cell in last) > 2
        advice = f"{headers.ADD_A_HEADER} {headers.ONLY_ENTRIES}" if like_a_matrix else headers.ADD_A_HEADER
        raise MecvizError(f"This looks like a table, but no header names the ends. {advice}")
    delimiter, start = found
    header_line, *next_lines = islice(filter(str.strip, islice(lines(text), start - 1, None)), 2)
    if "NA" in text and '"' in text:
        text = "".join(_without_na(line, all_quoted='"' in header_line) for line in lines(text))
    rows: Iterator[cells.Row] = (row for row in cells.rows(text, delimiter) if row[0] >= start)
    header = next(rows)[1]
    rows = ((n, row) for n, row in rows if row != header and not headers.is_comment(row))
    top = list(islice(rows, 100))
    # R and pandas give the row numbers no title. In a print they stand left of the first one.
    one_more = all(len(row) == len(header) + 1 and row[0].isdigit() for _, row in top)
    if delimiter != " ":  # a closing delimiter adds a cell too
        one_more &= (any if '"' in header_line else all)(row[-1] for _, row in top)
    label = re.match(r"\d++(?= )", "".join(next_lines))
    set_apart = delimiter == " " and len(header) > 2 and label and header_line[: label.end() + 1].isspace()
    rows = chain(top, rows)
    if top and (one_more or set_apart):
        header = ["", *header]
    if not header[0] and delimiter in " \t|":
        rows = _as_printed(rows, len(header) if delimiter == " " else None)
    ends = headers.end_columns(header, [row for _, row in top[: cells.PREAMBLE]])
    return header, _named(rows, ends or (), floats='"' not in header_line and _has_floats(top, ends))


def doubts(text: str, graph: MarkedGraph) -> list[str]:
    """A table with no quotes cannot tell a node NA from a missing cell."""
    for word in ("NA", "N/A", "NULL", "null", "-", "?", *_PRINTED_AS_MISSING):
        if word in graph.nodes and f'"{word}"' not in text:
            pairs = (*graph.directed, *graph.undirected)
            if sum(v == word for _, v in graph.directed) == sum(word in pair for pair in pairs):
                return [f"{excerpt(word)} was read as a node. If it means no node, leave the cell empty."]
    return []


def _without_na(line: str, all_quoted: bool) -> str:
    """An unquoted NA among quoted names is an empty cell."""
    if "NA" in line and (all_quoted or '"' in line) and _AS_R_WRITES.fullmatch(line):
        return _BARE_NA.sub(lambda match: match[1] or '""', line)
    return line


def _as_printed(rows: Iterator[cells.Row], width: int | None) -> Iterator[cells.Row]:
    """Where only spaces part the cells, each row must have `width` of them: a blank one shifts the rest."""
    for number, row in rows:
        if width and len(row) != width:
            raise MecvizError(
                f"Line {number}: {excerpt(' '.join(row))} does not fit the header's {width - 1} columns. "
                "A print cannot show blank cells or names with spaces; save the table as CSV."
            )
        if shortened := [cell for cell in row if cell.endswith(("...", "…", "~"))]:
            raise cut_short(number, shortened[0])
        yield number, ["" if cell in _PRINTED_AS_MISSING else cell for cell in row]


def _has_floats(top: list[cells.Row], ends: tuple[int, int] | None) -> bool:
    """One empty cell makes pandas write a column of whole numbers as 3.0, beside 3 in the other column."""
    if not ends:
        return False
    pairs = [(row[ends[0]], row[ends[1]]) for _, row in top if len(row) > max(ends)]
    filled = [(u, v) for u, v in pairs if v not in ("", *_PRINTED_AS_MISSING)]
    return bool(filled) and all(u.isdigit() and _WHOLE_FLOAT.fullmatch(v) for u, v in filled)


def _named(rows: Iterator[cells.Row], ends: tuple[int, ...], floats: bool) -> Iterator[cells.Row]:
    for number, row in rows:
        for end in ends:
            if end < len(row):
                row[end] = row[end].removesuffix(".0") if floats else cells.name_in(row[end])
        yield number, row
