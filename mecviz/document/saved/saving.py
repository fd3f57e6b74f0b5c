"""Writing a document as JSON. A new key in a released version means a new version, and a migration."""

import json
import re
from typing import Any

from mecviz.document.document import Document
from mecviz.document.saved import fields, graph_keys, knowledge_keys
from mecviz.errors import MecvizError
from mecviz.formats.names import UNPRINTABLE

VERSION = 4


def write(document: Document) -> str:
    content = {"format": "mecviz", "version": VERSION} | graph_keys.write(document) | work_keys(document)
    lines = (f'  "{key}": {as_json(value)}' for key, value in content.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def work_keys(document: Document) -> dict[str, Any]:
    """All but those of the graph."""
    return knowledge_keys.write(document) | fields.write(document)


def as_json(value: Any, separators: tuple[str, str] | None = None) -> str:
    try:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=separators)
    except (TypeError, ValueError) as error:
        raise MecvizError(f"JSON cannot hold this value: {error}.") from None
    return re.sub(UNPRINTABLE, lambda match: f"\\u{ord(match[0]):04x}", text)
