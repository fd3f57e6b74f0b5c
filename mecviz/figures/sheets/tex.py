"""Text, lengths and colours as TeX takes them."""

import unicodedata
from collections.abc import Iterable, Sequence

from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets.marks import without_isolates

POINTS = 0.6  # in a drawing unit, so that names are set in 9 pt
CENTIMETRES = POINTS * 2.54 / 72.27
LONGEST = 500  # centimetres; TeX has no length past 575

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma "
    "tau upsilon varphi chi psi omega"
)
_SYMBOLS = dict(zip("αβγδεζηθικλμνξπρςστυφχψω", _GREEK.split(), strict=True))
_SYMBOLS |= {char: _SYMBOLS[char.lower()].removeprefix("var").title() for char in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_CONTROLS = [chr(code) for code in (*range(32), *range(127, 160))]
_ESCAPES = str.maketrans(
    {char: rf"\ensuremath{{\{name}}}" for char, name in _SYMBOLS.items()}
    | {char: f"\\{char}" for char in "#$%&_{}"}
    | {char: f"{{{char}}}" for char in "-',!?:;[]*"}  # braces stop ligatures and optional arguments
    | {char: rf"\textsuperscript{{{digit}}}" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | dict.fromkeys(_CONTROLS, " ")
    | {
        "ο": "o",  # TeX has no omicron
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "✓": r"\ensuremath{\checkmark}",
        "✗": r"\ensuremath{\times}",
        "×": r"\ensuremath{\times}",
        "→": r"\ensuremath{\rightarrow}",
        "·": r"\ensuremath{\cdot}",
        "…": r"\ldots{}",
        '"': r"\texttt{\char34}",
    }
)


def escaped(line: str) -> str:
    return unicodedata.normalize("NFC", without_isolates(line)).translate(_ESCAPES)


def length(units: float) -> str:
    return f"{round(units * POINTS, 1):g}pt"


def dash_pattern(dashes: Sequence[float]) -> str:
    return "dash pattern=on {} off {}".format(*map(length, dashes))


def colour_definitions(roles: Iterable[str]) -> list[str]:
    return [
        rf"  \definecolor{{mv-{role}}}{{HTML}}{{{LIGHT[role][1:].upper()}}}" for role in dict.fromkeys(roles)
    ]
