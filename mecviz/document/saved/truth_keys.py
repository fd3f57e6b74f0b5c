"""A truth as a JSON object. A hidden one is sealed against a glance, though not against a program."""

from collections.abc import Sequence
from hashlib import shake_128
from typing import Any

from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import Pair
from mecviz.document.document import Document, Truth
from mecviz.document.saved.strict_json import JsonObject
from mecviz.errors import MecvizError

_NO_MEMBER = '"truth" is no DAG of the class.'


def write(truth: Truth | None, document: Document) -> dict[str, Any] | None:
    if truth is None:
        return None
    if not truth.hidden:
        keys = {"arrows": truth.arrows, "seed": truth.seed, "hidden": False}
        return keys | {"from_drawing": True} if truth.from_drawing else keys
    if not document.fault:
        return {"sealed": _sealed(truth, document.known.cpdag.undirected), "seed": truth.seed}
    # With no class to list them, its edges come along, in an order that says nothing of their directions.
    graph = document.graph
    edges = [graph.pair(ends) for ends in sorted((min(arc), max(arc)) for arc in graph.arcs(truth.arrows))]
    return {"edges": edges, "sealed": _sealed(truth, edges), "seed": truth.seed}


def read(keys: JsonObject | None, document: Document) -> Truth | None:
    if keys is None:
        return None
    with keys:
        seed, sealed = keys.take("seed", int, None), keys.take("sealed", str, None)
        from_drawing = keys.take("from_drawing", bool, False)
        if sealed is None:
            arrows, hidden = keys.pairs_as_drawn("arrows"), keys.take("hidden", bool, False)
        elif document.fault:
            arrows, hidden = _unsealed(sealed, seed, keys.pairs("edges")), True
        else:
            cpdag = document.known.cpdag
            arrows, hidden = (*cpdag.directed, *_unsealed(sealed, seed, cpdag.undirected)), True
    if not document.fault:
        try:
            arrows = as_member(document.known.cpdag, arrows)
        except MecvizError:
            raise MecvizError(_NO_MEMBER) from None
    return Truth(arrows, seed, hidden, from_drawing)


def _sealed(truth: Truth, edges: Sequence[Pair]) -> str:
    """A bit for each edge, the first edge's highest, which is 1 where it points as it is listed."""
    arrows = set(truth.arrows)
    bits = "".join("1" if edge in arrows else "0" for edge in edges)
    return f"{int(bits or '0', 2) ^ _seal(truth.seed, len(edges)):x}"


def _unsealed(sealed: str, seed: int | None, edges: Sequence[Pair]) -> tuple[Pair, ...]:
    try:
        number = int(f"0x{sealed}", 16) ^ _seal(seed, len(edges))
    except ValueError:
        raise MecvizError(_NO_MEMBER) from None
    if number.bit_length() > len(edges):
        raise MecvizError(_NO_MEMBER)
    bits = f"{number:b}".zfill(len(edges))
    return tuple((a, b) if bit == "1" else (b, a) for (a, b), bit in zip(edges, bits, strict=False))


def _seal(seed: int | None, edges: int) -> int:
    return int.from_bytes(shake_128(str(seed).encode()).digest(edges // 8 + 1)) % 2**edges
