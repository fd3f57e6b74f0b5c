"""Choosing the rows and columns of the user's data, and searching for their class."""

from collections.abc import Iterator
from itertools import islice

from markupsafe import Markup

from mecviz.app.runtime.html import action, button, cells, does, dropdown, h, joined, link, more, table, timer
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import rows, sources
from mecviz.app.tabs.data.view import DataView
from mecviz.core.data.columns import Data
from mecviz.core.data.learning import Learning
from mecviz.core.data.preparing import groupings
from mecviz.core.data.recipe import Recipe, has_logarithms, recipe_of
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.measurements.reading import read_data
from mecviz.pausing import Paused
from mecviz.text import counted

ALL_ROWS = "all"
MOST_GROUPS = 300  # in the list


def versions(session: Session, recipe: Recipe) -> Iterator[Markup]:
    if not DataView.of(session).searching:
        yield session.cached(
            "choices", lambda: _choices(session, recipe), (recipe, session.graph, session.view)
        )
        return
    learning = sources.learning_of(session, recipe)
    yield _progress(learning)
    try:
        learning.result()
    except Paused:
        yield _progress(learning)
        raise
    except MecvizError as refusal:
        yield joined(h("p.warning", str(refusal)), h("p", link("Choose other columns", choose_data)))
    else:
        yield joined(_progress(learning), timer(0, learn_class))


def _progress(learning: Learning) -> Markup:
    size = f"{counted(learning.sample.rows, 'row')} and {len(learning.columns)} columns"
    return joined(
        h("p", f"Searching for the class that best fits {size}."),
        h("div.bar", h("progress", value=f"{learning.progress:.2f}", aria_label="The search")),
    )


def _choices(session: Session, recipe: Recipe) -> Markup:
    source, data = recipe.source, sources.prepared(session, recipe)
    try:
        learning = sources.learning_of(session, recipe)
    except MecvizError as refusal:
        remarks, can_learn = [str(refusal)], False
    else:
        greedy = "With this many columns the search is greedy, and cannot be stopped." * learning.greedy
        remarks, can_learn = list(filter(None, [*data.notes, *learning.cautions(), greedy])), True
    fits_the_graph = sum(map(read_data(data, session.graph.nodes).has, session.graph.nodes)) >= 2
    return joined(
        h(
            "div.bar.wrapping",
            h("span.source", h("b", counted(data.rows, "row")), bool(source.name) and f" of {source.name}"),
            _group_list(recipe),
            link("✕", close_choices, aria_label="Back", classes="last"),
        ),
        h("div.scroll", bool(remarks) and h("p.small.warning", " ".join(remarks)), _columns(session, recipe)),
        h(
            "div.bar.note",
            h("span"),
            fits_the_graph and button("Use with this graph", use_choices),
            button("Learn the class", learn_class, disabled=not can_learn, classes="primary"),
        ),
    )


def _groups(source: Data) -> list[tuple[Node, str, int]]:
    levels = ((title, level, size) for title, sizes in groupings(source) for level, size in sizes.items())
    return list(islice(levels, MOST_GROUPS))


def _group_list(recipe: Recipe) -> Markup | None:
    options, chosen = {ALL_ROWS: "all groups, pooled"}, ALL_ROWS
    for i, (title, level, size) in enumerate(_groups(recipe.source)):
        options[str(i)] = f"{title}: {level} ({size:,})"
        if (title, level) == recipe.group:
            chosen = str(i)
    return dropdown(options, chosen, aria_label="Group", **does(keep_group)) if len(options) > 1 else None


def _columns(session: Session, recipe: Recipe) -> Markup:
    data = session.cached("group's rows", recipe.rows, (recipe.source, recipe.group))
    lines = []
    for i, title in enumerate(islice(recipe.source.columns, session.view.rows)):
        if title not in data.columns:  # it picked the group
            continue
        used = title not in recipe.left_out
        use = h("input", type="checkbox", checked=used, **does(use_column, i))
        logarithm = (
            used
            and has_logarithms(data, title)
            and h(
                "input",
                type="checkbox",
                checked=title in recipe.logged,
                aria_label=f"Logarithm of {title}",
                **does(log_column, i),
            )
        )
        lines.append(h("tr", cells(h("label.check", use, str(title)), _holds(data, title), logarithm)))
    every = [
        link("none" if recipe.logged else "all", log_column, None, not recipe.logged, classes="every"),
        link("all" if recipe.left_out else "none", use_column, None, bool(recipe.left_out), classes="every"),
    ]
    return joined(
        table([["Use ", every[1]], "Holds", ["Logarithm ", every[0]]], lines, classes="columns"),
        more(session, len(recipe.source.columns) - session.view.rows, "column"),
    )


def _holds(data: Data, title: Node) -> str:
    if levels := data.levels(title):
        return counted(len(levels), "level")
    return {"numeric": "numbers", "labels": "labels"}.get(data.kind(title), "cannot be used")


def _recipe(session: Session) -> Recipe:
    return DataView.of(session).recipe or recipe_of(rows.in_use(session).data)


def _toggled(session: Session, titles: frozenset[Node], index: int | None, member: bool) -> frozenset[Node]:
    """With or without the column at this index, or all of them."""
    columns = list(_recipe(session).source.columns)
    named = columns if index is None else [columns[index]]
    return titles.union(named) if member else titles.difference(named)


@action
def choose_data(session: Session) -> None:
    session.tab = sources.TAB
    DataView.set(session, recipe=_recipe(session), searching=False)


@action
def close_choices(session: Session) -> None:
    DataView.set(session, recipe=None)


@action
def keep_group(session: Session, choice: str) -> None:
    recipe = _recipe(session)
    group = None if choice == ALL_ROWS else _groups(recipe.source)[int(choice)][:2]
    DataView.set(session, recipe=recipe._replace(group=group))


@action
def use_column(session: Session, index: int | None, used: bool) -> None:
    recipe = _recipe(session)
    DataView.set(
        session, recipe=recipe._replace(left_out=_toggled(session, recipe.left_out, index, not used))
    )


@action
def log_column(session: Session, index: int | None, logged: bool) -> None:
    recipe = _recipe(session)
    DataView.set(session, recipe=recipe._replace(logged=_toggled(session, recipe.logged, index, logged)))


@action
def use_choices(session: Session) -> None:
    recipe = _recipe(session)
    data = read_data(sources.prepared(session, recipe), session.graph.nodes)
    recipe.remember(data)
    sources.use_data(session, data)


@action
def learn_class(session: Session) -> None:
    sources.search(session, _recipe(session))
