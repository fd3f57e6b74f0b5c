"""Write counts, arrows and sets as people read them."""

import math
import re
import sys
from collections.abc import Hashable, Iterable
from decimal import Decimal
from unicodedata import bidirectional, normalize

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
ISOLATE, END_OF_ISOLATE = "\u2068", "\u2069"
_REORDERING = {"R", "AL", "AN", "RLE", "RLO", "RLI"}  # Unicode's classes that turn their neighbours round
_IN_ASCII = {
    "→": "->",
    "←": "<-",
    "—": "--",
    "−": "-",
    "–": "-",
    "×": "x",
    "…": "...",
    "≈": "~",
    "≥": ">=",
    "⊥": "_||_",
    "✓": "ok",
    "✗": "x",
    "Φ": "Phi",
    ISOLATE: "",
    END_OF_ISOLATE: "",
}


def digits(count: int) -> str:
    """Write every digit of `count`. Unlike `str`, this has no limit at 4,300 digits."""
    return f"{Decimal(count):f}"


def short(count: int, longest: int = 12) -> str:
    """Write `1,234` up to `longest` digits, then `1.23 × 10¹⁵`."""
    if count < 10**longest:
        return f"{count:,}"
    mantissa, exponent = f"{Decimal(count):.2e}".split("e+")
    return f"{mantissa} × 10{exponent.translate(_SUPERSCRIPTS)}"


def counted(count: int, noun: str) -> str:
    return f"{short(count)} {noun}{'' if count == 1 else 's'}"


def bits_learned(total: int, left: int) -> float:
    return math.log2(total) - math.log2(left)


def isolated(node: object) -> str:
    """Make a name keep its place in a line. Side by side, Hebrew or Arabic names would swap theirs."""
    name = str(node)
    if name.isascii() or _REORDERING.isdisjoint(map(bidirectional, name)):
        return name
    if ISOLATE in name:  # words that were put together here, such as an arrow in a list
        return name
    return f"{ISOLATE}{name}{END_OF_ISOLATE}"


def linked(nodes: Iterable[object], link: str = "→") -> str:
    """Write `a → b → c`. Every name beside an arrow or a line goes through this, or `isolated`."""
    return f" {link} ".join(map(isolated, nodes))


def arrow(arc: tuple[Hashable, Hashable]) -> str:
    return linked(arc)


def listed(items: Iterable[object], most: int = 6, last: str = "and") -> str:
    """Write `a, b and c`, or `a, b and 7 more`."""
    words = [isolated(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def braces(nodes: Iterable[Hashable], most: int = 8) -> str:
    """Write `{a, b, c}`, or `{a, b, … 7 more}`."""
    names = [isolated(node) for node in nodes]
    if len(names) > most:
        names[most - 1 :] = [f"… {len(names) - most + 1:,} more"]
    return "{" + ", ".join(names) + "}"


def for_console(text: str) -> str:
    """Return text that `print` can write, even into a pipe whose code page has no arrow."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    text = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{normalize('NFKC', power[0])}", text)
    plain = "".join(char if _fits(char, encoding) else _IN_ASCII.get(char, char) for char in text)
    return plain.encode(encoding, "backslashreplace").decode(encoding)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def percent(share: float) -> str:
    """Write a share, but never as 0% or 100%, which would read as decided."""
    return ">99%" if share > 0.99 else "<1%" if share < 0.01 else f"{share:.0%}"
