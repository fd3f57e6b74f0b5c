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
    content = {"format": "mecviz", "version": VERSION} | graph_keys(document) | work_keys(document)
    return "{\n" + ",\n".join(f'  "{key}": {as_json(value)}' for key, value in content.items()) + "\n}\n"


def as_json(value: Any, separators: tuple[str, str] | None = None) -> str:
    try:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=separators)
    except (TypeError, ValueError) as error:
        raise MecvizError(f"JSON cannot hold this value: {error}.") from None
    return re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", text)


def graph_keys(document: Document) -> dict[str, Any]:
    graph, drawn = document.graph, document.drawn
    cpdag = None if document.fault else document.known.cpdag
    check_literal(graph.nodes, "JSON")
    return {
        "nodes": graph.nodes,
        "directed": cpdag and cpdag.directed,
        "undirected": cpdag and cpdag.undirected,
        "drawn": drawn
        and {
            "directed": list(map(graph.pair, graph.arcs(drawn.directed))),
            "undirected": list(map(graph.pair, graph.arcs(drawn.undirected))),
            "foreign": drawn.foreign,
        },
    }


def work_keys(document: Document) -> dict[str, Any]:
    challenge, budget = document.challenge, document.meaning.budget
    return {
        "steps": [
            {
                "kind": step.kind,
                "arcs": step.arcs,
                "name": step.label if step.kind == "batch" else "",
                "statements": [statement._asdict() for statement in step.statements],
                "targets": step.targets,
                "supposed": step.supposed,
            }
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


def seal(seed: int | None, edges: int) -> int:
    """Bits that keep a hidden DAG from a glance at the file, though not from a program."""
    return int.from_bytes(shake_128(str(seed).encode()).digest(edges // 8 + 1)) % 2**edges


def _rows(layout: Layout) -> list[list[Any]]:
    return [[node, float(x), float(y)] for node, (x, y) in layout.items()]


def _truth(truth: Truth | None, document: Document) -> dict[str, Any] | None:
    if not (truth and truth.hidden) or document.fault:
        return truth and {
            key: value for key, value in truth._asdict().items() if value or key != "from_drawing"
        }
    arrows, edges = set(truth.arrows), document.known.cpdag.undirected
    bits = int("0" + "".join("1" if edge in arrows else "0" for edge in edges), 2)
    return {"sealed": f"{bits ^ seal(truth.seed, len(edges)):x}", "seed": truth.seed}
