"""The header and rows of an edge table in text, without the traces that R and pandas leave in it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.source import cut_short, excerpt, filled_lines, lines, top_lines
from mecviz.formats.tables import cells, headers, rules
from mecviz.formats.tables.cells import Row
from mecviz.formats.unread import NOT_RECOGNISED

_SAMPLE_ROWS = 100  # enough to tell how a table was written
_PRINTED_AS_MISSING = ("<NA>", "NaN", "nan", "None")
_MAY_MEAN_MISSING = ("NA", "N/A", "NULL", "null", "-", "?", *_PRINTED_AS_MISSING)
_COMMENT_SIGNS = ("#", "//", "% ")
_CLOSING_COMMENT = re.compile(r"\s#(?!\d)")  # as in `a,b # unsure`, and not `item #1`
_DELIMITERS_OF_PRINTS = " \t|"
_QUOTED = r'"(?:[^"]|"")*+"'
_AS_R_WRITES = re.compile(rf"(?:{_QUOTED}|NA|TRUE|FALSE|[\d.eE+\s,;-])*+")  # every name is in quotes
_BARE_NA = re.compile(rf"({_QUOTED})|NA")
_WHOLE_FLOAT = re.compile(r"\d++\.0")


def header_and_rows(text: str) -> tuple[list[str], Iterator[Row]]:
    """Give an edge table's titles, and its rows one at a time. Row labels get the title "".

    Raises MecvizError if no header names the ends. The rows raise it too, where a print has lost cells.
    """
    found = headers.find_header(text)
    if not found:
        raise _no_header(text)
    header_line, first_line = _two_lines_from(text, found.line)
    is_quoted = '"' in header_line
    if "NA" in text and '"' in text:
        text = "".join(_without_na(line, is_quoted) for line in lines(text))

    rows: Iterator[Row] = (row for row in cells.rows(text, found.delimiter) if row[0] >= found.line)
    _, header = next(rows)
    rows = rules.body(rows, header, found.delimiter)
    top = list(islice(rows, _SAMPLE_ROWS))
    rows = chain(top, rows)
    sample = [row for _, row in top]

    is_indented = found.delimiter == " " and len(header) > 2 and _starts_after_label(header_line, first_line)
    if sample and (is_indented or _has_row_numbers(sample, header, found.delimiter, is_quoted)):
        header = ["", *header]
    if header[0] == "" and found.delimiter in _DELIMITERS_OF_PRINTS:
        rows = _as_printed(rows, len(header) if found.delimiter == " " else None)
    if ends := headers.end_columns(header, sample[: cells.PREAMBLE]):
        rows = _with_names(rows, ends, as_floats=not is_quoted and _has_float_targets(sample, ends))
    return header, rows


def doubts(text: str, graph: MarkedGraph) -> list[str]:
    """What a table with no quotes cannot tell from a name: a missing cell, and a comment."""
    return _of_missing_cells(text, graph) + _of_comment_rows(text, graph) + _of_closing_comments(text, graph)


def _of_comment_rows(text: str, graph: MarkedGraph) -> list[str]:
    """A row such as `# draft, not final`, unless its first cell stands elsewhere as a name."""
    suspects = {node for node in graph.nodes if str(node).startswith(_COMMENT_SIGNS)}
    if not suspects:
        return []
    unquoted = {number: line for number, line in filled_lines(text) if line.startswith(_COMMENT_SIGNS)}
    first_lines: dict[str, int] = {}
    for number, row in header_and_rows(text)[1]:
        if number in unquoted:
            first_lines.setdefault(row[0], number)
        else:
            suspects.difference_update(row)
    for name, number in first_lines.items():
        if name in suspects:
            return [
                f"Line {number}, {excerpt(unquoted[number])}, was read as a row. If it is a comment, delete "
                f"it; if {excerpt(name)} is a name, put it in quotes."
            ]
    return []


def _of_closing_comments(text: str, graph: MarkedGraph) -> list[str]:
    name = next(filter(_CLOSING_COMMENT.search, map(str, graph.nodes)), None)
    if name is None or name.replace('"', '""') + '"' in text:
        return []
    return [f"{excerpt(name)} was read as one name. Put a comment on a line of its own, or a name in quotes."]


def _of_missing_cells(text: str, graph: MarkedGraph) -> list[str]:
    for word in _MAY_MEAN_MISSING:
        if word in graph.nodes and f'"{word}"' not in text and _is_only_a_target(word, graph):
            return [f"{excerpt(word)} was read as a node. If it means no node, leave the cell empty."]
    return []


def _is_only_a_target(node: str, graph: MarkedGraph) -> bool:
    is_source = any(u == node and v != node for u, v in graph.directed)
    return not is_source and not any(node in edge for edge in graph.undirected)


def _no_header(text: str) -> MecvizError:
    last_line = "".join(top_lines(text)[-1:])
    numbers = [cell for cell in re.split(r"[,;|\s]++", last_line) if weights.number(cell) is not None]
    may_be_a_matrix = len(numbers) > 2
    return MecvizError(f"{NOT_RECOGNISED} {headers.ONLY_ENTRIES}" if may_be_a_matrix else NOT_RECOGNISED)


def _two_lines_from(text: str, number: int) -> tuple[str, str]:
    """The line with this number, and the next that is not blank, or ""."""
    filled = (line for line in islice(lines(text), number - 1, None) if line.strip())
    return next(filled), next(filled, "")


def _has_row_numbers(sample: list[list[str]], header: list[str], delimiter: str, is_quoted: bool) -> bool:
    """Whether the rows begin with numbers, to which R and pandas give no title."""
    if not rules.has_untitled_numbers(sample, header):
        return False
    if delimiter == " ":
        return True
    # A delimiter at the end of each row adds a cell too, which is empty. So is an NA that R wrote last.
    last_cells = [row[-1] for row in sample]
    return any(last_cells) if is_quoted else all(last_cells)


def _starts_after_label(header_line: str, first_line: str) -> bool:
    """Whether a printed header leaves room for the first row's number. That shows even with blank cells."""
    label = re.match(r"\d++ ", first_line)
    return label is not None and header_line[: label.end()].isspace()


def _without_na(line: str, all_quoted: bool) -> str:
    """An unquoted NA among quoted names is an empty cell."""
    if "NA" in line and (all_quoted or '"' in line) and _AS_R_WRITES.fullmatch(line):
        return _BARE_NA.sub(lambda match: match[1] or '""', line)
    return line


def _as_printed(rows: Iterable[Row], width: int | None) -> Iterator[Row]:
    """Where only spaces part the cells, each row must have `width` of them: a blank one shifts the rest."""
    for line, row in rows:
        if width and len(row) != width:
            raise MecvizError(
                f"Line {line}: {excerpt(' '.join(row))} does not fit the header's {width - 1} columns. "
                "A print cannot show blank cells or names with spaces; save the table as CSV."
            )
        if shortened := [cell for cell in row if cell.endswith(("...", "…", "~"))]:
            raise cut_short(line, shortened[0])
        yield line, ["" if cell in _PRINTED_AS_MISSING else cell for cell in row]


def _has_float_targets(sample: list[list[str]], ends: headers.Ends) -> bool:
    """One empty cell makes pandas write a column of whole numbers as 3.0, beside 3 in the other column."""
    source, target = ends
    pairs = [(row[source], row[target]) for row in sample if len(row) > max(ends)]
    edges = [(u, v) for u, v in pairs if v not in ("", *_PRINTED_AS_MISSING)]
    return bool(edges) and all(u.isdigit() and _WHOLE_FLOAT.fullmatch(v) for u, v in edges)


def _with_names(rows: Iterable[Row], ends: headers.Ends, as_floats: bool) -> Iterator[Row]:
    """The rows with the cells of their ends turned into the names that they stand for."""
    for line, row in rows:
        for end in ends:
            if end < len(row):
                row[end] = row[end].removesuffix(".0") if as_floats else cells.name_in(row[end])
        yield line, row
