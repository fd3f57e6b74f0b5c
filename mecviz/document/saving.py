"""Writing a document as JSON. docs/saved-work.md defines the format; a new key means a new version."""

import json
import re
from hashlib import shake_128
from typing import Any

from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.document.document import WHOLE, Document, Layout, Truth
from mecviz.errors import MecvizError
from mecviz.formats.names import UNPRINTABLE, check_literal

VERSION = 2


def write(document: Document) -> str:
    graph, drawn, challenge, budget = (
        document.graph,
        document.drawn,
        document.challenge,
        document.meaning.budget,
    )
    cpdag = None if document.fault else document.known.cpdag
    check_literal(graph.nodes, "JSON")
    content = {
        "format": "mecviz",
        "version": VERSION,
        "nodes": graph.nodes,
        "directed": cpdag and cpdag.directed,
        "undirected": cpdag and cpdag.undirected,
        "drawn": drawn
        and {
            "directed": list(map(graph.pair, graph.arcs(drawn.directed))),
            "undirected": list(map(graph.pair, graph.arcs(drawn.undirected))),
            "foreign": drawn.foreign,
        },
        "steps": [
            step._asdict() | {"statements": [statement._asdict() for statement in step.statements]}
            for step in document.meaning.steps
        ],
        "title": document.title,
        "note": document.note,
        "positions": _rows(document.placed),
        "laid_out": WHOLE in document.layouts,
        "parts": [
            part._asdict() | {"positions": _rows(layout)}
            for part, layout in document.layouts.items()
            if part != WHOLE
        ],
        "truth": _truth(document.chosen_truth, document),
        "excluded": document.excluded,
        "challenge": challenge and challenge._asdict() | {"truth": _truth(challenge.truth, document)},
        "question": document.question and document.question._asdict(),
        "budget": None if budget == DEFAULT_BUDGET else budget,
    }
    try:
        rows = [f'  "{k}": {json.dumps(v, ensure_ascii=False, allow_nan=False)}' for k, v in content.items()]
    except (TypeError, ValueError) as error:
        raise MecvizError(f"JSON cannot hold this value: {error}.") from None
    escaped = (re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", row) for row in rows)
    return "{\n" + ",\n".join(escaped) + "\n}\n"


def seal(seed: int | None, edges: int) -> int:
    """Bits that keep a hidden DAG from a glance at the file, though not from a program."""
    return int.from_bytes(shake_128(str(seed).encode()).digest(edges // 8 + 1)) % 2**edges


def _rows(layout: Layout) -> list[list[Any]]:
    return [[node, float(x), float(y)] for node, (x, y) in layout.items()]


def _truth(truth: Truth | None, document: Document) -> dict[str, Any] | None:
    if not (truth and truth.hidden) or document.fault:
        return truth and truth._asdict()
    arrows, edges = set(truth.arrows), document.known.cpdag.undirected
    bits = int("0" + "".join("1" if edge in arrows else "0" for edge in edges), 2)
    return {"sealed": f"{bits ^ seal(truth.seed, len(edges)):x}", "seed": truth.seed}
