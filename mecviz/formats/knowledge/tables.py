"""Knowledge in an edge table. A row is a required arrow, unless a column says otherwise."""

import re
from collections.abc import Callable

from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import ARC, MARKS_AND_WORDS
from mecviz.formats.knowledge.batch import Batch
from mecviz.formats.source import excerpt
from mecviz.formats.tables import table, table_doubts
from mecviz.formats.tables.table import FORBIDDING, FORBIDS, OF_EDGES, TRUTH, Entry, Table
from mecviz.text import arrow, linked

_REQUIRING = re.compile(rf"(?:required?|white.?list(?:ed)?){OF_EDGES}", re.IGNORECASE)
_OF_A_RULE = re.compile(
    r"(?:\w*[ _.])?(?:type|kind|constraint|rule|knowledge|status|action|allowed|exists|present)"
)

Verdict = Callable[[Entry], bool | None]  # whether the row forbids its arrow; None if it asserts nothing


def tell(source: Table, batch: Batch, forbidding: bool = False) -> None:
    """Tell the batch each row. With `forbidding`, one is forbidden unless a column says otherwise."""
    batch.strict = False
    verdict = _verdict(source, batch) or (lambda entry: forbidding)
    weight = table.weight_column(source)
    for entry in table.entries(source):
        u, mark, v = entry[:3]
        if not mark:
            continue
        if mark not in (ARC, "->", "<-", FORBIDS):
            batch.skip(linked((u, v), mark), "it gives no direction")
            batch.doubt("has rows that give no direction, and those are left out")
            continue
        u, v = (v, u) if mark == "<-" else (u, v)
        forbids = mark == FORBIDS or verdict(entry)
        is_zero = weight is not None and weights.number(entry.row[weight]) == 0
        if forbids is None or (is_zero and (forbidding or not forbids)):
            batch.skip(arrow((u, v)), "its row neither requires nor forbids it")
            batch.doubt("has rows that neither require nor forbid their arrow, and those are left out")
        else:
            assert_arrow = batch.forbid if forbids else batch.require
            assert_arrow([u], [v])


def _verdict(source: Table, batch: Batch) -> Verdict | None:
    """By a column of the words required and forbidden, or by columns with those titles."""

    def by_word(entry: Entry) -> bool:
        forbids = _forbids(entry.row[worded[0]])
        if forbids is None:
            cell = excerpt(entry.row[worded[0]])
            raise MecvizError(f"{source.unit} {entry.number}: {cell} is neither required nor forbidden.")
        return forbids

    def by_flags(entry: Entry) -> bool | None:
        cells = {i: str(entry.row[i]).lower() or "false" for i in flags}
        said = {flags[i] for i, cell in cells.items() if TRUTH.get(cell)}
        if len(said) > 1 or not all(cell in TRUTH for cell in cells.values()):
            raise MecvizError(
                f"{source.unit} {entry.number}: under required and forbidden, write TRUE or FALSE, "
                "and TRUE under only one."
            )
        return said.pop() if said else None

    worded = [
        i for i, column in source.others.items() if any(_forbids(word) is not None for word in column.words)
    ]
    if worded:
        return by_word
    named = {i: _forbids(title.removeprefix("is_")) for i, (title, _) in source.others.items()}
    if flags := {i: forbids for i, forbids in named.items() if forbids is not None}:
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


def _forbids(word: object) -> bool | None:
    """True for a word such as forbidden, False for one such as required, and None for any other."""
    if FORBIDDING.fullmatch(str(word)):
        return True
    return False if _REQUIRING.fullmatch(str(word)) else None
