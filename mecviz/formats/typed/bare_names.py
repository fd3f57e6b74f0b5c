"""Which unquoted words are names. The rest are scraps of another notation, and would change the count."""

import re
import unicodedata
from collections.abc import Container, Iterable, Mapping

from mecviz.errors import MecvizError
from mecviz.formats.source import excerpt

QUOTE_IT = 'Put a name with spaces or signs in quotes, as in "blood pressure" -> stroke.'

_SPELLED_ARROW = re.compile(
    r"\\(?:to|gets|mapsto|implies|[A-Za-z]{0,16}arrow)(?![a-z])|&(?:[gl]t|[lrh][aA]rr|[mn]dash)$"
)
_ARROW_WORDS = re.compile("ARROW|HARPOON|POINTING|BOX DRAWINGS|HORIZONTAL|DASH|GREATER-THAN|LESS-THAN|TILDE$")
_ESCAPE = re.compile(r"\\(?!nu|rho|tau|theta|upsilon)[nrtu]")  # a line end that was pasted as \n
_FORMULA_OR_BRACKETS = re.compile(r"\$[^$]*+\$|\([^()]*+\)|\[[^\[\]]*+\]")
_APOSTROPHE = re.compile(r"(?<=[\w)\]])['’]++")  # x' and Crohn's
_SYNTAX = re.compile(r"^[(\[]|[=:|,]|\)\w|\w[+*&^‐‑]\w|\\\w++\\")
_LEAD = re.compile(r"(?<=[^\W\d])\+\d++$")  # x_t+1
_WEIGHT = r"[:=(]-?\d*+\.\d++\)?$"
_SUFFIX = re.compile(rf"\[[^\[]*+$|{_WEIGHT}")
_MERMAID_SUFFIX = re.compile(rf"[\[(].*|{_WEIGHT}")


def fault(name: str) -> str:
    """Why this cannot be a name unless it is quoted, or "" if it can."""
    if name.endswith(("...", "…")):
        return "shows that the print was cut short"
    if "~" in name:
        return "has a ~, which belongs in a formula"
    if name.isascii() and not re.search(r"\w", name):
        return "is a sign, not a name"
    if name[0] in "+*":  # igraph's arrowhead, a wildcard mark, or emphasis
        return f"begins with a stray {name[0]}"
    if re.search(r"\[\w++=", name):
        return "has attributes, which only DOT and DAGitty take"
    if odd := next((sign for sign in name if _is_like_an_arrow(sign)), None):
        return f"has the sign {ascii(odd) if not odd.isprintable() else odd}, which is no arrow that is read"
    outside = name
    for _ in range(4):  # brackets within brackets, as in f(g(x))
        outside = _FORMULA_OR_BRACKETS.sub("x", outside)
    if _SPELLED_ARROW.search(name) or _ESCAPE.search(outside):
        return "has an arrow or a line end that is spelled as a code"
    if unmatched := re.search(r"[()\[\]$'‘’`´«»|]", _APOSTROPHE.sub("", outside)):
        return f"has a stray {unmatched[0]}"
    return ""


def looks_like_syntax(name: str) -> bool:
    """Whether a name that is in no edge may be an edge itself, such as `a:b` or `y=a+b`."""
    return bool(_SYNTAX.search(name))


def is_compound(name: str) -> bool:
    """Whether a name may be two nodes, or a node and a weight, such as `a+b` or `b:2`."""
    outside = _LEAD.sub("", _FORMULA_OR_BRACKETS.sub("x", name))
    return bool(re.search(r"\w[+&:]\w", outside))


def check_twins(
    with_signs: Mapping[str, int], names: Iterable[str], joined: Container[frozenset[str]], like_mermaid: bool
) -> None:
    """Refuse `b` beside `b.`, `*b*` or `b[Label]`: taken as two nodes, they would split the graph.

    `with_signs` gives the line of each unquoted name that has signs in it. Two names that are
    `joined` by an edge are meant as two, like a variable `A` and its measurement `A*`.
    """
    owners = {name: name for name in names if name not in with_signs}
    suffix = _MERMAID_SUFFIX if like_mermaid else _SUFFIX
    for name, line in with_signs.items():
        stem = _stem(suffix.sub("", name)) or name
        twin = owners.setdefault(stem, name)
        indexed_alike = twin != stem and twin[-1] == name[-1] and name[-1] in ")]" and "." not in name
        if twin == name or indexed_alike or frozenset((twin, name)) in joined:  # x[1] and x[2] are two names
            continue
        advice = "Write one node the same way each time, or put the names of two in quotes."
        if like_mermaid and name[-1] in ")]":
            advice = f"Mermaid's labels are not read. {advice}"
        raise MecvizError(f"Line {line}: {excerpt(name)} and {excerpt(twin)} differ only at an end. {advice}")


def _stem(name: str) -> str:
    """The name without signs at its ends."""
    letters = [i for i, sign in enumerate(name) if sign.isalnum() or unicodedata.category(sign)[0] == "M"]
    if not letters:
        return name
    start, end = letters[0], letters[-1] + 1
    if name[:start].endswith("_"):  # _id and id are two names
        start -= 1
    if name[end:].startswith("_"):
        end += 1
    return name[start:end]


def _is_like_an_arrow(sign: str) -> bool:
    if sign.isascii() or sign.isalnum() or sign in "\u200c\u200d":  # some scripts spell with these joiners
        return False
    if unicodedata.category(sign) in ("Co", "Cf") or sign in "－\ufffd":
        return True
    return unicodedata.category(sign)[0] != "M" and bool(_ARROW_WORDS.search(unicodedata.name(sign, "")))
