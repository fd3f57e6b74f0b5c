"""Knowledge in an edge table. A row is a required arrow, unless a column says otherwise."""

import re
from collections.abc import Callable
from typing import Literal

from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import ARC, MARKS_AND_WORDS
from mecviz.formats.knowledge.batch import Batch
from mecviz.formats.source import excerpt
from mecviz.formats.tables import table, table_doubts
from mecviz.formats.tables.table import FORBIDDING, FORBIDS, OF_EDGES, TRUTH, Entry, Table
from mecviz.text import arrow, linked, listed

Meaning = Literal["required", "forbidden", "allowed", "nothing"]
Verdict = Callable[[Entry], Meaning]

_WORDS: dict[Meaning, re.Pattern[str]] = {
    "forbidden": re.compile(
        rf"{FORBIDDING.pattern}|(?:impossible|implausible|not.permitted){OF_EDGES}", re.I
    ),
    "required": re.compile(rf"(?:required?|white.?list(?:ed)?){OF_EDGES}", re.I),
    "allowed": re.compile(rf"(?:allow(?:ed)?|permit(?:ted)?|possible|plausible){OF_EDGES}", re.I),
}
_TRUTH = TRUTH | {"y": True, "n": False, "t": True, "f": False}
_OF_A_RULE = re.compile(r"(?:\w*[ _.])?(?:type|kind|constraint|rule|knowledge|status|action|exists|present)")


def tell(source: Table, batch: Batch, forbidding: bool = False) -> None:
    """Tell the batch each row. With `forbidding`, one is forbidden unless a column says otherwise.

    As in bnlearn, an arrow that is required both ways is an edge in either direction.
    """
    batch.strict = False
    verdict = _verdict(source, batch) or (lambda entry: "forbidden" if forbidding else "required")
    weight = table.weight_column(source)
    rows: list[tuple[Meaning, Node, Node]] = []
    for entry in table.entries(source):
        u, mark, v = entry[:3]
        if not mark:
            continue
        if mark not in (ARC, "->", "<-", FORBIDS):
            batch.skip(linked((u, v), mark), "it gives no direction")
            batch.doubt("has rows that give no direction, and those are left out")
            continue
        u, v = (v, u) if mark == "<-" else (u, v)
        meaning = "forbidden" if mark == FORBIDS else verdict(entry)
        is_zero = weight is not None and weights.number(entry.row[weight]) == 0
        rows.append(("nothing" if is_zero and (forbidding or meaning == "required") else meaning, u, v))

    required = {(u, v) for meaning, u, v in rows if meaning == "required"}
    joined: set[frozenset[Node]] = set()
    for meaning, u, v in rows:
        if meaning == "forbidden":
            batch.forbid([batch.end(u)], [batch.end(v)])
        elif meaning == "allowed":
            batch.skip(arrow((u, v)), "it is allowed, and so neither required nor forbidden")
        elif meaning == "nothing":
            batch.skip(arrow((u, v)), "its row neither requires nor forbids it")
            batch.doubt("has rows that neither require nor forbid their arrow, and those are left out")
        elif (v, u) not in required or u == v:
            batch.require([batch.end(u)], [batch.end(v)])
        elif frozenset((u, v)) not in joined:
            joined.add(frozenset((u, v)))
            batch.join(u, v)


def _verdict(source: Table, batch: Batch) -> Verdict | None:
    """Go by a column of words such as required and forbidden, or by columns with such titles."""

    def by_word(entry: Entry) -> Meaning:
        meaning = _meaning(entry.row[worded[0]])
        if meaning is None:
            cell = excerpt(entry.row[worded[0]])
            raise MecvizError(f"{source.unit} {entry.number}: {cell} is neither required nor forbidden.")
        return meaning

    def by_flags(entry: Entry) -> Meaning:
        cells = {i: str(entry.row[i]).lower() for i in flags}
        said = {_flagged(flags[i], _TRUTH.get(cell)) for i, cell in cells.items()} - {"nothing"}
        if said == {"required", "allowed"}:
            return "required"
        if len(said) > 1 or not all(cell in _TRUTH for cell in cells.values() if cell):
            titles = "required and forbidden" if "allowed" not in flags.values() else listed(flags.values())
            raise MecvizError(
                f"{source.unit} {entry.number}: under {titles}, write TRUE or FALSE, and TRUE under only one."
            )
        return said.pop() if said else "nothing"

    worded = [i for i, column in source.others.items() if any(map(_meaning, column.words))]
    if worded:
        return by_word
    named = {i: _meaning(title.removeprefix("is_")) for i, (title, _) in source.others.items()}
    if flags := {i: meaning for i, meaning in named.items() if meaning}:
        return by_flags
    for title, words in source.others.values():
        if _OF_A_RULE.fullmatch(title) and words - {"", FORBIDS, *MARKS_AND_WORDS}:
            batch.doubt(
                f"has a column {excerpt(title)}, which is not read: it holds neither required nor forbidden"
            )
            return None
    for doubt in table_doubts.of_unread(table.unread_columns(source)):
        batch.doubt(f"may be misread: its {doubt}")
    return None


def _flagged(title: Meaning, flag: bool | None) -> Meaning:
    """Give the meaning of TRUE, FALSE or an empty cell under a title."""
    if flag is False and title == "allowed":
        return "forbidden"
    return title if flag else "nothing"


def _meaning(word: object) -> Meaning | None:
    return next((meaning for meaning, words in _WORDS.items() if words.fullmatch(str(word))), None)
