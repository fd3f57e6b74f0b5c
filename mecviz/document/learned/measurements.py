"""The rows that a document uses. Data is never saved, but which table it was and how it was prepared is."""

from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any
from zlib import crc32

from mecviz.core.data.columns import Data, Unusable
from mecviz.core.data.preparing import as_categories, logarithms, retitled
from mecviz.core.data.recipe import Recipe
from mecviz.core.marked import MAX_NODES, Node
from mecviz.document.document import DataSource, Document
from mecviz.errors import MecvizError
from mecviz.formats.measurements.header import made_up_titles
from mecviz.formats.measurements.reading import read_data

_CHECKED_COLUMNS, _CHECKED_ROWS = 3, 20


def with_data(document: Document, table: Data | None, recipe: Recipe | None = None) -> Document:
    """Use a table, or with None no data. By default it is prepared as it was when it was last used."""
    if table is None:
        return replace(document, table=None, data=None, source=None)
    recipe = recipe_for(document, table) if recipe is None else recipe
    return replace(document, table=table, data=recipe.prepared(table), source=source_of(table, recipe))


def source_of(table: Data, recipe: Recipe) -> DataSource:
    width = len(table.columns)
    unnamed = width if width <= MAX_NODES and list(table.columns) == made_up_titles(width) else 0
    return DataSource(table.name, table.sheet, _checksum(table), unnamed, table.simulated, recipe)


def recipe_for(document: Document, table: Data) -> Recipe:
    """Find the choices that were made for this very table. Another table only has the same categories."""
    sources = _sources(document)
    for source in sources:
        if _is_the_same(source, table):
            with suppress(MecvizError):  # the file has changed, and the group is gone
                source.recipe.prepared(table)
                return source.recipe
    return Recipe(categories=sources[0].recipe.categories) if sources else Recipe()


def was_used(document: Document, table: Data) -> bool:
    """Tell whether the work has had this table before."""
    return any(_is_the_same(source, table) for source in _sources(document))


def read_table(document: Document, given: Any, encoding: str | None = None) -> Data:
    """Read rows for the nodes. An array has the order of the one that the class was learned from."""
    for source in _sources(document):
        if source.unnamed_columns:
            with suppress(MecvizError):
                table = read_data(given, made_up_titles(source.unnamed_columns), encoding)
                if all(map(source.recipe.prepared(table).has, document.graph.nodes)):
                    return table
    return read_data(given, document.graph.nodes, encoding)


def read_rows(document: Document, given: Any) -> Data:
    """Read rows, and prepare them as the document has it. Its own rows come back with all that they keep."""
    table = read_table(document, given)
    data, own = recipe_for(document, table).prepared(table), document.data
    return own if own and _are_alike(own, data, document.graph.nodes) else data


def read_like(first: Data, second: Data, recipe: Recipe) -> Data:
    """Give a second table the titles, the categories and the logarithms that `recipe` gave the first."""
    second = retitled(
        second, {title: node for title, node in recipe.new_titles(second).items() if not second.has(node)}
    )
    shared = [title for title in first.columns if second.has(title)]
    codes = [title for title in shared if first.levels(title) and str(title) in recipe.categories]
    logged = [title for title in shared if first.is_logged(title) and not second.is_logged(title)]
    return logarithms(as_categories(second, codes), logged)


def after_renaming(document: Document, old: Node, new: Node) -> Document:
    """Let a node take its column along, unless the data has one by its new name."""
    data, learned = document.data, document.learned
    keeps_its_column = not data or (data.has(old) and not (data.has(new) and str(new) != str(old)))

    def follow(source: DataSource | None) -> DataSource | None:
        return source and source._replace(recipe=source.recipe.after_renaming(old, new, keeps_its_column))

    source = follow(document.source)
    if source and document.table and source != document.source:
        data = source.recipe.prepared(document.table)
    learned = learned and learned._replace(source=follow(learned.source))
    return replace(document, data=data, source=source, learned=learned)


def _are_alike(one: Data, other: Data, nodes: Sequence[Node]) -> bool:
    """Tell whether two tables give the nodes the same values, and come with the same remarks."""

    def facts(data: Data) -> tuple[object, ...]:
        return data.rows, data.name, list(data.columns), data.notes, data.changes, data.simulated

    def cells(data: Data, node: Node) -> object:
        is_usable = data.has(node) and not isinstance(data.columns[data.title(node)], Unusable)
        return is_usable and (data.levels(node), array("d", data.column(node)).tobytes())

    if facts(one) != facts(other) or one.experiments or other.experiments:
        return False
    return all(cells(one, node) == cells(other, node) for node in nodes)


def _sources(document: Document) -> list[DataSource]:
    return list(filter(None, [document.source, document.learned and document.learned.source]))


def _is_the_same(source: DataSource, table: Data) -> bool:
    has_its_name = bool(source.name) and (source.name, source.sheet) == (table.name, table.sheet)
    return has_its_name or source.checksum == _checksum(table)


def _checksum(table: Data) -> int:
    """Sum up the table's size and its top left corner, which tells a copy of it under another name."""
    usable = (title for title in table.columns if not isinstance(table.columns[title], Unusable))
    corner = [table.column(title)[:_CHECKED_ROWS] for title in islice(usable, _CHECKED_COLUMNS)]
    cells = [f"{value:.9g}" for column in corner for value in column]
    return crc32(repr((table.rows, len(table.columns), cells)).encode())
