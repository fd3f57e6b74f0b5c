"""How much room a text takes, estimated without a font so that a browser and a figure agree."""

import math
import unicodedata

FONT_SIZE = 15
LINE_HEIGHT = 18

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
    if unicodedata.combining(char):
        return 0
    if unicodedata.east_asian_width(char) in "WF":
        return 1.05 if char.isalpha() else 1.25
    return 0.78 if char.isupper() else 0.62


def text_width(line: str, size: float = FONT_SIZE) -> float:
    return size * sum(map(_ems, line))


def node_size(label: str) -> tuple[float, float]:
    """Width and height of a node at `FONT_SIZE`: a circle for one or two characters, else a pill."""
    if len(label) <= 2:
        return 40, 40
    lines = label.split("\n")
    height = 30 + LINE_HEIGHT * (len(lines) - 1)
    return max(height + 14, round(1.04 * max(map(text_width, lines)) + 0.6 * height)), height


def shortened(line: str, width: float, size: float) -> str:
    """`line`, cut with an ellipsis where it is wider than `width`."""
    if text_width(line, size) <= width:
        return line
    room = width / size - _ems("…")
    end = 0
    while end < len(line) and (room := room - _ems(line[end])) >= 0:
        end += 1
    return line[:end].rstrip() + "…"


def wrapped(text: str, width: float, size: float, most: int) -> list[str]:
    """At most `most` lines no wider than `width`, broken at spaces. An arrow stays with its head."""
    lines: list[str] = []
    for word in " ".join(text.split()).replace("→ ", "→\n").split(" "):
        word = word.replace("\n", " ")
        if lines and (len(lines) == most or text_width(f"{lines[-1]} {word}", size) <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [shortened(line, width, size) for line in lines]


def to_outline(size: tuple[float, float], direction: complex) -> float:
    """The distance from a node's centre to its outline, along a direction of length 1."""
    radius = size[1] / 2
    flat = size[0] / 2 - radius
    cos, sin = abs(direction.real), abs(direction.imag)
    if flat * sin > radius * cos:
        return radius / sin
    return flat * cos + math.sqrt(max(radius**2 - (flat * sin) ** 2, 0))
