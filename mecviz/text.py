"""Counts, arrows and sets as people read them."""

import math
from collections.abc import Hashable, Iterable
from decimal import Decimal

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def digits(count: int) -> str:
    """Every digit of `count`. Unlike `str`, this has no limit at 4,300 digits."""
    return f"{Decimal(count):f}"


def short(count: int, longest: int = 12) -> str:
    """`1,234` up to `longest` digits, then `1.23 × 10¹⁵`."""
    if count < 10**longest:
        return f"{count:,}"
    mantissa, exponent = f"{Decimal(count):.2e}".split("e+")
    return f"{mantissa} × 10{exponent.translate(_SUPERSCRIPTS)}"


def counted(count: int, noun: str) -> str:
    return f"{short(count)} {noun}{'' if count == 1 else 's'}"


def bits_learned(total: int, left: int) -> float:
    return math.log2(total) - math.log2(left)


def arrow(arc: tuple[Hashable, Hashable]) -> str:
    return f"{arc[0]} → {arc[1]}"


def listed(items: Iterable[object], most: int = 6, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def braces(nodes: Iterable[Hashable], most: int = 8) -> str:
    """`{a, b, c}`, or `{a, b, … 7 more}`."""
    names = [str(node) for node in nodes]
    if len(names) > most:
        names[most - 1 :] = [f"… {len(names) - most + 1:,} more"]
    return "{" + ", ".join(names) + "}"


def percent(share: float) -> str:
    """Never 0% or 100%, which would read as decided."""
    return ">99%" if share > 0.99 else "<1%" if share < 0.01 else f"{share:.0%}"
