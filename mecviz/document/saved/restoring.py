"""Opening saved work of any released version."""

from typing import Any

from mecviz.document.document import Document
from mecviz.document.saved import fields, graph_keys, knowledge_keys, limits
from mecviz.document.saved.migrations import migrate
from mecviz.document.saved.saving import VERSION
from mecviz.document.saved.strict_json import JsonObject, parse
from mecviz.errors import MecvizError


def read(text: str) -> Document:
    limits.check_items(text, limits.FILE)
    return restore(parse(text))


def restore(content: Any) -> Document:
    if not isinstance(content, dict) or content.pop("format", None) != "mecviz":
        raise MecvizError('This JSON was not saved by mecviz: it lacks "format": "mecviz".')
    version = content.pop("version", None)
    if type(version) is int and version > VERSION:
        raise MecvizError(
            f"This file has format version {version}, from a newer mecviz; this one reads up to "
            f"version {VERSION}. Upgrade mecviz to open it."
        )
    try:
        if type(version) is not int or version < 1:
            raise MecvizError('"version" must be a whole number from 1.')
        migrate(content, version)
        with JsonObject(content) as keys:
            document = graph_keys.read(keys)
            document = knowledge_keys.read(keys, document)
            return fields.read(keys, document)
    except MecvizError as error:
        raise MecvizError(f"The saved work is damaged: {error}") from None
