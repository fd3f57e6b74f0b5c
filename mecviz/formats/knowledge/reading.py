"""From any source of knowledge to the steps that it adds."""

import os
import warnings
from collections.abc import Iterable
from typing import Any

from mecviz.core.cpdag import as_pairs
from mecviz.core.known import KnownClass
from mecviz.core.steps import Step
from mecviz.errors import MecvizError
from mecviz.formats import table
from mecviz.formats.builder import ARC
from mecviz.formats.detect import detect
from mecviz.formats.knowledge import objects, tetrad, typed
from mecviz.formats.knowledge.batch import Batch, Tier
from mecviz.formats.objects import frame_entries, is_frame
from mecviz.formats.source import Decoded, Upload, read_text, warn_of_encoding


def is_knowledge(upload: Upload) -> bool:
    """Whether this can only be knowledge. Typed arrows and edge tables may as well be graphs."""
    try:
        return tetrad.recognises(read_text(upload).text)
    except MecvizError:
        return False


def knowledge_steps(known: KnownClass, source: Any = (), tiers: Any = (), forbidden: Any = ()) -> list[Step]:
    """Plain required arrows, typed or as pairs, give an assumption each. All else gives one batch."""
    source, tiers, forbidden = (  # NumPy's arrays
        given.tolist() if hasattr(given, "tolist") else given for given in (source, tiers, forbidden)
    )
    batch = Batch(known)
    alone = not tiers and not forbidden
    if isinstance(source, str | os.PathLike | Upload):
        decoded = read_text(source)
        warn_of_encoding(decoded)
        by_hand = not decoded.name
        kind = _kind(decoded, by_hand)
        if kind == "text":
            chains = typed.parse(decoded.text, known)
            if by_hand and alone and typed.only_requires(chains):
                return _assumptions(known, ((u, v) for chain in chains for u, _, v in typed.arrows(chain)))
            batch.strict = by_hand
            typed.tell(chains, batch)
        elif kind == "csv":
            _tell_table(table.entries(decoded.text), batch)
        else:
            batch.strict = False
            tetrad.tell(decoded.text, batch)
        names = [decoded.name or _name_of_typed(decoded.text)]
    elif name := _tell_object(source, batch):
        names = [name]
    else:
        pairs = as_pairs(() if source is None else source, "knowledge")
        if alone:
            return _assumptions(known, pairs)
        for u, v in pairs:
            batch.require([u], [v])
        names = ["required edges"] if pairs else []
    batch.strict = True
    if tiers:
        _tell_tiers(tiers, batch)
        names.append("tiers")
    if forbidden:
        _tell_forbidden(forbidden, batch)
        names.append("forbidden edges")
    step = batch.step(", ".join(names))
    for warning in batch.warnings():
        warnings.warn(f"The knowledge ({step.name}) {warning}.", stacklevel=3)
    return [step]


def _assumptions(known: KnownClass, pairs: Iterable[tuple[Any, Any]]) -> list[Step]:
    return [Step("assumption", (known.cpdag.edge(u, v),)) for u, v in pairs]


def _kind(decoded: Decoded, by_hand: bool) -> str:
    subject = decoded.name or "The text"
    if not by_hand and not decoded.text.strip():
        raise MecvizError(f"{subject} is empty.")
    if tetrad.recognises(decoded.text):
        return "tetrad knowledge"
    if (kind := detect(decoded)) not in ("text", "csv"):
        raise MecvizError(
            f"{subject} reads as a graph ({kind}), not as knowledge. Knowledge is typed text such as "
            "a -> b, a from,to table or a Tetrad knowledge file."
        )
    return kind


def _name_of_typed(text: str) -> str:
    text = text.strip()
    return text if len(text) <= 30 and "\n" not in text else "typed knowledge"


def _tell_object(source: Any, batch: Batch) -> str:
    """The step's name, or "" if `source` is no object of another library."""
    if is_frame(source):
        _tell_table(frame_entries(source), batch)
        return "table"
    for attribute, tell in [
        ("is_forbidden", objects.tell_causal_learn),
        ("temporal_order", objects.tell_pgmpy),
    ]:
        if hasattr(source, attribute):
            batch.strict = False
            tell(source, batch)
            return type(source).__name__
    return ""


def _tell_table(entries: Iterable[table.Entry], batch: Batch) -> None:
    batch.strict = False
    for u, mark, v in entries:
        if mark in (ARC, "->"):
            batch.require([u], [v])
        elif mark == "<-":
            batch.require([v], [u])
        elif mark:
            batch.skip(f"{u} {mark} {v}", "it gives no direction")


def _tell_tiers(tiers: Any, batch: Batch) -> None:
    if isinstance(tiers, str | set | frozenset | dict) or not isinstance(tiers, Iterable):
        raise MecvizError(f"Expected the tiers as a list such as [['a', 'b'], ['c']], not {tiers!r}.")
    members = batch.known.cpdag.one_or_several
    batch.order([Tier(number, members(tier)) for number, tier in enumerate(tiers, 1)])


def _tell_forbidden(forbidden: Any, batch: Batch) -> None:
    if isinstance(forbidden, str):
        typed.tell(typed.parse(forbidden, batch.known), batch, forbidding=True)
    else:
        for u, v in as_pairs(forbidden, "forbidden edges"):
            batch.forbid([u], [v])
