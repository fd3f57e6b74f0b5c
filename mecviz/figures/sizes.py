"""Estimate the room that a text takes, without a font so that a browser and a figure agree."""

import math
import unicodedata
from functools import lru_cache

from mecviz.text import END_OF_ISOLATE, ISOLATE

Size = tuple[float, float]  # width and height

FONT_SIZE = 15
LINE_HEIGHT = 18
SLACK = 1.12  # the page's font may be this much wider than the one that is reckoned with
BOLD_SLACK = 1.3

_CIRCLE = 40
_PILL_HEIGHT = 30

_WIDTHS = {  # in ems, for Arial and its look-alikes
    0.24: "ijl'|",
    0.28: " ftI.,:;!/\\[]",
    0.35: 'r(){}-`"·*⁰¹²³⁴⁵⁶⁷⁸⁹',
    0.50: "cksvxyzJ",
    0.61: "FLTZ+<=>~×",
    0.67: "ABEKPSVXY&",
    0.73: "CDHNRUw",
    0.78: "GOQ",
    0.85: "mM%✓✗",
    1.00: "W@→…—",
}
_EMS = {char: width for width, chars in _WIDTHS.items() for char in chars}


def _ems(char: str) -> float:
    if char in _EMS:
        return _EMS[char]
    if char.isascii():
        return 0.56
    if unicodedata.combining(char) or unicodedata.category(char) == "Cf":  # such as an isolate
        return 0
    if unicodedata.east_asian_width(char) in "WF":
        return 1.05 if char.isalpha() else 1.25
    return 0.78 if char.isupper() else 0.62


def text_width(line: str, size: float = FONT_SIZE) -> float:
    return size * sum(map(_ems, line))


@lru_cache(maxsize=4096)  # each tap asks for every node's
def node_size(label: str) -> Size:
    """Size a node at `FONT_SIZE`: a circle for one or two characters, else a pill."""
    if len(label) <= 2:
        return _CIRCLE, _CIRCLE
    lines = label.split("\n")
    height = _PILL_HEIGHT + LINE_HEIGHT * (len(lines) - 1)
    text, round_ends = 1.04 * max(map(text_width, lines)), 0.6 * height
    narrowest = height + 14  # so that it never looks like a circle
    return max(narrowest, round(text + round_ends)), height


def shortened(line: str, width: float, size: float) -> str:
    """Cut `line` with an ellipsis where it is wider than `width`."""
    if text_width(line, size) <= width:
        return line
    room = width / size - _ems("…")
    start = ""
    for char in line:
        room -= _ems(char)
        if room < 0:
            break
        start += char
    return start.rstrip() + "…" + END_OF_ISOLATE * _open_isolates(start)


def wrapped(text: str, width: float, size: float, most: int) -> list[str]:
    """Break at spaces into at most `most` lines of this `width`. An arrow stays with its head."""
    first, *words = _unbroken_words(text) or [""]
    lines = [first]
    for word in words:
        longer = f"{lines[-1]} {word}"
        if len(lines) == most or text_width(longer, size) <= width:
            lines[-1] = longer
        else:  # an isolate ends with its line, so a name that goes on needs a new one
            still_open = _open_isolates(lines[-1])
            lines[-1] += END_OF_ISOLATE * still_open
            lines.append(ISOLATE * still_open + word)
    return [shortened(line, width, size) for line in lines]


def _unbroken_words(text: str) -> list[str]:
    words: list[str] = []
    for word in text.split():
        if words and words[-1].endswith("→"):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _open_isolates(text: str) -> int:
    return max(0, text.count(ISOLATE) - text.count(END_OF_ISOLATE))


def to_outline(size: Size, direction: complex) -> float:
    """Measure the distance from a node's centre to its outline, along a direction of length 1."""
    width, height = size
    radius = height / 2
    flat = width / 2 - radius  # half the length of its straight sides
    cos, sin = abs(direction.real), abs(direction.imag)
    if flat * sin > radius * cos:  # it leaves through a straight side
        return radius / sin
    return flat * cos + math.sqrt(max(radius**2 - (flat * sin) ** 2, 0))
