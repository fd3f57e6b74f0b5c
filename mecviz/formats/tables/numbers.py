"""Numbers as they are written in a table, with a decimal point or a decimal comma."""

import re
from array import array
from collections.abc import Iterable, Sequence
from math import isinf, nan

MISSING = {"", ".", "?", "-", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none"}

_GROUPING = " '’\xa0\u202f\u2009"
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other}{_GROUPING}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+−]?\d+)?"
    ).fullmatch
    for mark, other in (".,", ",.")
}
_PLAIN = {
    mark: str.maketrans({"−": "-", mark: ".", **dict.fromkeys(other + _GROUPING)})
    for mark, other in (".,", ",.")
}
_WORDS = {"true": 1.0, "false": 0.0} | dict.fromkeys(MISSING, nan)


class Unreadable(Exception):
    def __init__(self, index: int, reason: str = "") -> None:
        self.index, self.reason = index, reason


def is_number(cell: str) -> bool:
    return any(matches(cell) for matches in _WRITTEN_WITH.values())


def decimal_mark(cells: Iterable[str]) -> str:
    """That of the first cell that shows it, or "". Neither 12 nor 1,234 does."""
    for cell in cells:
        marks = [mark for mark, matches in _WRITTEN_WITH.items() if matches(cell)]
        if len(marks) == 1:
            return marks[0]
    return ""


def numbers(cells: Sequence[str], usual: str) -> Sequence[float]:
    """A column, with NaN for what is missing. `usual` is the decimal mark, unless it shows its own."""
    mark = decimal_mark(cells) or usual
    matches, plain = _WRITTEN_WITH[mark or "."], _PLAIN[mark or "."]
    column = array("d")
    for index, cell in enumerate(cells):
        if cell.lower() in _WORDS:
            column.append(_WORDS[cell.lower()])
        elif not matches(cell):
            raise Unreadable(index, ", unlike the decimal mark above it" if is_number(cell) else "")
        elif not mark and ("." in cell or "," in cell):
            raise Unreadable(
                index, ", which may be a decimal or thousands. Save it with no thousands separator"
            )
        elif isinf(number := float(cell.translate(plain))):
            raise Unreadable(index, ", which is too large")
        else:
            column.append(number)
    return column
