"""What a column of cells holds: numbers, a category, or the labels of the rows."""

import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date, time, timedelta
from math import nan
from numbers import Real
from typing import Any
from unicodedata import normalize

from mecviz.core.data.columns import MOSTLY, Categories, Column, Unusable
from mecviz.core.marked import Node
from mecviz.formats.source import excerpt
from mecviz.formats.tables.numbers import MISSING, Unreadable, is_number

Parse = Callable[[Sequence[Any]], Sequence[float]]  # cells to numbers; raises Unreadable
Place = Callable[[int], str]  # a row's position to "line 7" or "row 6"

MAX_LEVELS = 100
_STRAY_WORDS = 3  # different ones, such as <LOD and n.d.
_MISSING = MISSING | {"*"}  # Tetrad's
NEVER_A_LEVEL = _MISSING - {"none", "-"}  # these two also go with "some" and "+"
_AFFIRMATIVE = {"yes", "true"}
_SAME_IN_ANY_CASE = {*_AFFIRMATIVE, "no", "false"}  # other levels may differ by case alone, as Aa and aa do


class Written:
    """A column as it was written: each different cell once, in order of appearance, and each row's."""

    def __init__(self, cells: Iterable[Hashable] = (), order: Sequence[Any] | None = None) -> None:
        self.order = order  # where a frame declares a category: its levels, or () if they have no order
        self.codes = array("I")
        self._code_of: dict[Any, int] = {}
        self.extend(cells)

    @property
    def cells(self) -> list[Any]:
        """The different cells. `codes` are positions among them."""
        return list(self._code_of)

    def extend(self, cells: Iterable[Hashable]) -> None:
        """Add rows."""
        code_of = self._code_of
        self.codes.extend([code_of.setdefault(cell, len(code_of)) for cell in cells])

    def first(self, rows: int) -> "Written":
        """The column without its last rows."""
        return Written(map(self.cells.__getitem__, self.codes[:rows]), self.order)

    def spread(self, values: Sequence[float]) -> Sequence[float]:
        """From a value for each different cell to one for each row."""
        return array("d", map(values.__getitem__, self.codes))


def is_missing(cell: object) -> bool:
    """Whether a cell in a column of numbers stands for no value."""
    return str(cell).strip().lower() in _MISSING


def interpret(title: Node, written: Written, parse: Parse, place: Place) -> Column:
    """Tell what a column holds. Numbers with a stray word among them are `Unusable`, and no category."""
    cells = written.cells

    def refusal(index: int, reason: str = "") -> str:
        where = place(written.codes.index(index))
        return f"The column {title} is not numeric: {where} has {excerpt(cells[index])}{reason}."

    if written.order is not None:
        return _category(title, written, f"The column {title} is constant, so nothing can be fitted.")
    try:
        values = parse(cells)
    except Unreadable as fault:
        if _are_words(written) and not fault.reason:
            return _category(title, written, refusal(fault.index))
        return Unusable(refusal(fault.index, fault.reason), harmless=_never_meant_as_numbers(written))
    if {str(cell).lower() for cell in cells if not is_missing(cell)} == {"true", "false"}:
        return Categories(("false", "true"), written.spread(values))
    return written.spread(values)


def _are_words(written: Written) -> bool:
    """Among words, one number may be a level too, as in 0, A, B and AB."""
    filled = {code: cell for code, cell in enumerate(written.cells) if not is_missing(cell)}
    if not all(isinstance(cell, str) for cell in filled.values()):
        return False
    numeric = [code for code, cell in filled.items() if is_number(cell)]
    return not numeric or (len(numeric) == 1 and len(filled) > 2)


def _never_meant_as_numbers(written: Written) -> str:
    """Name what a column holds, or give "" if it may be numbers with a fault."""
    filled = [cell for cell in written.cells if not is_missing(cell)]
    if sum(written.spread([is_missing(cell) for cell in written.cells])) > MOSTLY * len(written.codes):
        return "mostly empty"
    if all(isinstance(cell, date | time | timedelta) for cell in filled):
        return "dates or times"
    numbers = sum(is_number(str(cell)) or isinstance(cell, Real) for cell in filled)
    is_text = not numbers or len(filled) - numbers > max(_STRAY_WORDS, numbers)
    return "not numbers" if is_text else ""


def _category(title: Node, written: Written, if_constant: str) -> Column:
    names = [_level(cell) for cell in written.cells]
    if written.order is None and all(is_missing(name) or name in _SAME_IN_ANY_CASE for name in names):
        names = [None if is_missing(name) else name for name in names]  # beside yes and no, a dash is a gap
    levels = [name for name in dict.fromkeys(names) if name is not None]

    def coded() -> Categories:
        positions = {level: float(i) for i, level in enumerate(levels)}
        return Categories(tuple(levels), written.spread([nan if n is None else positions[n] for n in names]))

    if len(levels) < 2:
        return Unusable(if_constant, harmless="constant" if levels else "empty", words=coded())
    if len(levels) > MAX_LEVELS or len(levels) > max(3, len(written.codes) / 2):
        return Unusable(
            f"The column {title} is not numeric, and its {len(levels):,} different values in "
            f"{len(written.codes):,} rows, such as {excerpt(levels[0])}, are too many for a category.",
            is_labels=True,
            words=coded(),
        )
    if written.order:
        levels.sort(key=[_level(level) for level in written.order].index)
    else:
        levels.sort(key=_natural)
    if len(levels) == 2 and levels[0] in _AFFIRMATIVE:
        levels.reverse()
    return coded()


def _level(cell: object) -> str | None:
    name = f"{cell:.15g}" if isinstance(cell, float) else " ".join(normalize("NFC", str(cell)).split())
    if cell is None or name.lower() in NEVER_A_LEVEL:
        return None
    return name.lower() if name.lower() in _SAME_IN_ANY_CASE else name


def _natural(level: str) -> tuple[float, list[str], str]:
    """Numbers by their size, then text by the alphabet, with day 2 before day 10."""
    size = float(level) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", level) else float("inf")
    parts = re.split("([0-9]+)", level.casefold())
    return size, [part.zfill(20) if part.isdigit() else part for part in parts], level
