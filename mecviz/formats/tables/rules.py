"""The rules on comments, headers and row labels that every reader of a table follows."""

from collections.abc import Iterable, Iterator, Sequence

from mecviz.formats.tables.cells import Row

ROW_LABEL_TITLES = ("", "id", "index", "#", "no", "unnamed: 0")  # in lower case


def has_comment_sign(row: list[str]) -> bool:
    """Whether a row begins with `#` and a space. So do comments, NumPy's headers, and `# of visits`."""
    return row[0] == "#" or row[0].startswith("# ")


def is_comment(row: list[str], width: int, delimiter: str) -> bool:
    """Whether a row is a remark behind `#` that cannot be a row of a table of `width` columns.

    A row that fits the table is left to its reader, since a name may begin with `#` too.
    """
    if not row[0].startswith("#"):
        return False
    if len(row) == 1:
        return True
    is_too_wide = any(row[width:])
    return has_comment_sign(row) and (is_too_wide or (delimiter == " " and row[0] == "#"))


def without_comment_sign(header: list[str]) -> list[str]:
    """The titles of a header that was written as a comment, as `numpy.savetxt` does."""
    first, *others = header
    return others if first == "#" else [first.removeprefix("# "), *others]


def titles(header: Sequence[object]) -> list[str]:
    """A header's cells in the form in which they are compared with known titles."""
    return [str(title).lstrip("# ").strip("'").lower() for title in header]


def body(rows: Iterable[Row], header: list[str], delimiter: str) -> Iterator[Row]:
    """The rows under a header, without comments and without the header where joined files repeat it."""
    repeats = (header, without_comment_sign(header))
    for line, row in rows:
        if row not in repeats and not is_comment(row, len(header), delimiter):
            yield line, row


def without_label(row: Sequence[object], header: Sequence[object]) -> Sequence[object]:
    """A row without its label, if it has one cell too many: R's `write.table` gives the labels no title."""
    is_longer = len(row) > len(header) and row[-1] != ""
    return row[1:] if is_longer else row


def has_untitled_numbers(rows: Sequence[list[str]], header: list[str]) -> bool:
    """Whether each row begins with a whole number for which the header has no cell."""
    return all(len(row) == len(header) + 1 and row[0].isdigit() for row in rows)


def is_numbering(labels: Sequence[object], prefix: str = "") -> bool:
    """Whether labels merely count from 0 or 1, as pandas' `0, 1, 2` and R's `V1, V2, V3` do."""
    return any(all(str(label) == f"{prefix}{i}" for i, label in enumerate(labels, start)) for start in (0, 1))
