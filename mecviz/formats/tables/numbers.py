"""Numbers as they are written in a table, with a decimal point or comma, and as percentages or money."""

import re
from array import array
from collections.abc import Iterable, Sequence
from math import isinf, nan
from typing import NamedTuple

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
_CURRENCY = r"(?:[A-Z]{1,2}?\$|[$€£¥₹₩₽₺₪฿₫₴₦₱]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|kr\.?|zł|Kč)"
_AMOUNT = re.compile(
    rf"(?P<sign>[-+−]?)(?P<before>{_CURRENCY})?\s*+(?P<bracket>\()?(?P<inside>{_CURRENCY})?\s*+"
    rf"(?P<number>[-+−]?[\d.,](?:[\d.,{_GROUPING}]*[\d.,])?(?:[eE][-+]?\d++)?)"
    rf"\s*+(?P<after>[%％‰]|{_CURRENCY})?(?(bracket)\))"
).fullmatch
_SHARES = ("%", "％", "‰")
_HUNDREDS = re.compile(r"[-+−]?[1-9]\d\d").fullmatch


class Unreadable(Exception):
    """A cell is no number. `reason` goes on from a sentence that quotes the cell."""

    def __init__(self, index: int, reason: str = "") -> None:
        self.index, self.reason = index, reason


class Amount(NamedTuple):
    """A cell, taken apart."""

    number: str  # with its sign, as it is written
    unit: str = ""  # a currency, or a percent sign
    unit_leads: bool = False
    in_brackets: bool = False  # as accountants write a loss


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number with either decimal mark, perhaps with a currency or a percent sign."""
    return bool(_marks(cell) or _marks(_amount(cell).number))


def decimal_mark(cells: Iterable[str]) -> str:
    """Find that of the first cell that shows it, or "". Neither 12 nor 1,234 does."""
    for cell in cells:
        if len(marks := _marks(cell) or _marks(_amount(cell).number)) == 1:
            return marks
    return ""


def may_have_points_for_thousands(cells: Iterable[str]) -> bool:
    """Tell whether a column is like 621 and 1.593: it has hundreds, and points that show no decimal mark."""
    has_points = has_hundreds = False
    for cell in cells:
        if "." in cell and cell != ".":
            if decimal_mark([cell.strip()]):
                return False
            has_points = True
        elif _HUNDREDS(cell.strip()):
            has_hundreds = True
    return has_points and has_hundreds


def numbers(cells: Sequence[str], shown: str, assume_point: bool) -> Sequence[float]:
    """Read a column, with NaN for what is missing. 12.5% is 12.5.

    Its own decimal mark counts first, and then the one that the rest of its table has `shown`. With neither,
    1,250 is refused, and so is 1.250 unless a point is to be assumed.
    """
    amounts = [Amount(cell) if _marks(cell) else _amount(cell) for cell in cells]
    mark = _mark_of(amounts, shown, assume_point)
    matches, plain = _WRITTEN_WITH[mark or "."], _PLAIN[mark or "."]
    unit = next((amount.unit for amount in amounts if amount.unit), "")
    # Brackets round every number, or beside minus signs, mean something else.
    takes_brackets = any(matches(each.number) and not each.in_brackets for each in amounts) and not any(
        each.number.startswith(("-", "−")) and matches(each.number) for each in amounts
    )
    column = array("d")
    for index, (written, own_unit, _, in_brackets) in enumerate(amounts):
        if cells[index].lower() in _WORDS:
            column.append(_WORDS[cells[index].lower()])
            continue
        if not matches(written):
            raise Unreadable(index, ", unlike the decimal mark above it" if is_number(written) else "")
        if not mark and ("." in written or "," in written):
            raise Unreadable(
                index, ", which may be a decimal or thousands. Save it with no thousands separator"
            )
        if isinf(number := float(written.translate(plain))):
            raise Unreadable(index, ", which is too large")
        if own_unit != unit and number and (own_unit or unit in _SHARES):
            raise Unreadable(index, f", while other cells are in {unit}")
        if in_brackets and not takes_brackets:
            raise Unreadable(index, ", whose brackets may or may not mean a minus sign")
        column.append(-number if in_brackets else number)
    return column


def _mark_of(amounts: list[Amount], shown: str, assume_point: bool) -> str:
    """Decide a column's decimal mark, or give "" if it cannot be told."""
    written = [amount.number for amount in amounts]
    if own := decimal_mark(written):
        return own
    if shown != "," and may_have_points_for_thousands(written):
        return ""
    if shown:
        return shown
    if any("," in number for number in written):
        return "." if any(amount.unit_leads for amount in amounts) else ""  # $1,250
    is_money = any(amount.unit and amount.unit not in _SHARES for amount in amounts)
    return "." if assume_point and not is_money else ""


def _marks(cell: str) -> str:
    """List the decimal marks with which a cell is a plain number."""
    return "".join([mark for mark, matches in _WRITTEN_WITH.items() if matches(cell)])


def _amount(cell: str) -> Amount:
    parts = _AMOUNT(cell)
    if parts is None:
        return Amount(cell)
    units = [unit for unit in parts.group("before", "inside", "after") if unit]
    if len(units) > 1:
        return Amount(cell)
    unit_leads = bool(units) and not parts["after"]
    return Amount(parts["sign"] + parts["number"], "".join(units), unit_leads, bool(parts["bracket"]))
