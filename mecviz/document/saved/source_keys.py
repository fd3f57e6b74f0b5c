"""Which table the work used, and how it was prepared, as a JSON object. It holds none of the rows."""

from typing import Any

from mecviz.core.data.recipe import Recipe
from mecviz.core.marked import MAX_NODES
from mecviz.document.document import DataSource
from mecviz.document.saved.strict_json import JsonObject, as_name
from mecviz.errors import MecvizError

_SETS_OF_COLUMNS = ("left_out", "logged", "categories")


def write(source: DataSource | None) -> dict[str, Any] | None:
    if source is None:
        return None
    keys = source._asdict()
    keys |= keys.pop("recipe")._asdict()
    keys |= {key: sorted(keys[key]) for key in _SETS_OF_COLUMNS}
    return {key: value for key, value in keys.items() if value or key == "checksum"}


def read(keys: JsonObject | None) -> DataSource | None:
    if keys is None:
        return None
    with keys:
        group, unnamed = _texts(keys, "group"), keys.take("unnamed_columns", int, 0)
        renamed = keys.take("renamed", list, [])
        if len(group) not in (0, 2):
            raise MecvizError('a "group" is a column and a level.')
        if not 0 <= unnamed <= MAX_NODES:
            raise MecvizError(f'"unnamed_columns" must be from 0 to {MAX_NODES:,}.')
        if not all(
            isinstance(pair, list) and len(pair) == 2 and isinstance(pair[0], str) for pair in renamed
        ):
            raise MecvizError('each of "renamed" must be a column and a node.')
        left_out, logged, categories = (frozenset(_texts(keys, key)) for key in _SETS_OF_COLUMNS)
        recipe = Recipe(
            (group[0], group[1]) if group else None,
            left_out,
            logged,
            categories,
            keys.text("targets", "") or None,
            tuple((title, as_name(node)) for title, node in renamed),
        )
        name, sheet, checksum = keys.text("name", ""), keys.text("sheet", ""), keys.take("checksum", int)
        return DataSource(name, sheet, checksum, unnamed, keys.take("simulated", bool, False), recipe)


def _texts(keys: JsonObject, key: str) -> list[str]:
    texts: list[str] = keys.take(key, list, [])
    if not all(isinstance(text, str) for text in texts):
        raise MecvizError(f'"{key}" must be a list of texts.')
    return texts
