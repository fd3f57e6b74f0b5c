"""Choosing the rows and columns of the user's data, and searching for their class."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from markupsafe import Markup

from mecviz.app.runtime.html import (
    Act,
    action,
    button,
    cells,
    does,
    dropdown,
    h,
    joined,
    link,
    more,
    table,
    timer,
)
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import sources
from mecviz.app.tabs.data.view import Choices, DataView
from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import groups_to_choose
from mecviz.core.data.recipe import Recipe, has_logarithms
from mecviz.core.data.targets import target_columns
from mecviz.core.learned.choosing import MOST_LEVELS, whole_numbers
from mecviz.core.learned.searching import Learning
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.pausing import Paused
from mecviz.text import counted

ALL_ROWS, NO_EXPERIMENTS = "all", "none"
MOST_GROUPS = 300  # in the list


def versions(session: Session, choices: Choices) -> Iterator[Markup]:
    if not DataView.of(session).searching:
        key = choices, session.graph, session.view, session.document.class_or_fault.steps
        yield session.cached("choices", lambda: _choices(session, choices), key)
        return
    learning = sources.learning_of(session, choices)
    yield _progress(learning)
    try:
        sources.learned(session, choices, session.document)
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


def _choices(session: Session, choices: Choices) -> Markup:
    name, data = choices.table.name, sources.prepared(session, choices)
    try:
        learning = sources.learning_of(session, choices)
    except MecvizError as refusal:
        remarks, can_learn = [str(refusal)], False
    else:
        remarks, can_learn = [*data.notes, *learning.chosen.cautions()], True
    size = data.experiments.data.rows if data.experiments else data.rows
    return joined(
        h(
            "div.bar.wrapping",
            h("span.source", h("b", counted(size, "row")), bool(name) and f" of {name}"),
            _group_list(session, choices),
            _targets_list(choices),
            link("✕", close_choices, aria_label="Back", classes="last"),
        ),
        h(
            "div.scroll",
            bool(remarks) and h("p.small.warning", " ".join(remarks)),
            _columns(session, choices),
        ),
        h(
            "div.bar.note",
            h("span"),
            sum(map(data.has, session.graph.nodes)) >= 2 and button("Use with this graph", use_choices),
            button("Learn the class", learn_class, disabled=not can_learn, classes="primary"),
        ),
    )


def _groups(session: Session, table: Data) -> list[tuple[Node, str, int]]:
    return session.cached("groups to choose", lambda: groups_to_choose(table), table)[:MOST_GROUPS]


def _group_list(session: Session, choices: Choices) -> Markup | None:
    options, chosen = {ALL_ROWS: "all the rows"}, ALL_ROWS
    for i, (title, level, size) in enumerate(_groups(session, choices.table)):
        options[str(i)] = f"{title}: {level or 'empty'} ({size:,})"
        if (str(title), level) == choices.recipe.group:
            chosen = str(i)
    return dropdown(options, chosen, aria_label="Group", **does(keep_group)) if len(options) > 1 else None


def _targets_list(choices: Choices) -> Markup | None:
    """Offer the columns that could say which nodes were set in each row."""
    table, recipe = choices
    options = {f"by {title}": f"experiments: by {title}" for title in target_columns(table)}
    if not options:
        return None
    chosen = f"by {recipe.targets}" if recipe.targets else NO_EXPERIMENTS
    return dropdown(
        {NO_EXPERIMENTS: "no experiments"} | options, chosen, aria_label="Experiments", **does(pick_targets)
    )


def _columns(session: Session, choices: Choices) -> Markup:
    source, recipe = choices
    data = session.cached("group's rows", lambda: recipe.rows(source), (source, recipe.group))
    shown = [
        title
        for title in islice(source.columns, session.view.rows)
        if data.has(title) and str(title) != recipe.targets
    ]
    every = [
        link("all" if recipe.left_out else "none", use_column, None, bool(recipe.left_out), classes="every"),
        link("none" if recipe.logged else "all", log_column, None, not recipe.logged, classes="every"),
    ]
    headings = [["Use ", every[0]], "Holds", "Category", ["Logarithm ", every[1]]]
    return joined(
        table(headings, [_column(data, title, recipe) for title in shown], classes="columns"),
        more(session, len(source.columns) - session.view.rows, "column"),
    )


def _column(data: Data, title: Node, recipe: Recipe) -> Markup:
    name = str(title)
    is_used, is_category = name not in recipe.left_out, name in recipe.categories

    def box(checked: bool, act: Act, label: str | None = None) -> Markup:
        return h("input", type="checkbox", checked=checked, aria_label=label, **does(act, name))

    may_be_codes = is_used and (is_category or len(whole_numbers(data, title, MOST_LEVELS)) > 2)
    may_be_logged = is_used and not is_category and has_logarithms(data, title)
    return h(
        "tr",
        cells(
            h("label.check", box(is_used, use_column), name),
            "codes" if is_category else _holds(data, title),
            may_be_codes and box(is_category, code_column, f"{name} is a category"),
            may_be_logged and box(name in recipe.logged, log_column, f"Logarithm of {name}"),
        ),
    )


def _holds(data: Data, title: Node) -> str:
    if levels := data.levels(title):
        return counted(len(levels), "level")
    return {"numeric": "numbers", "labels": "labels"}.get(data.kind(title), "cannot be used")


def _in_hand(session: Session) -> Choices:
    """Give the choices that are being made, or else those of the rows in use."""
    table, source = session.document.table, session.document.source
    choices = DataView.of(session).choices or (table and source and Choices(table, source.recipe))
    if not choices:
        raise MecvizError("There is no data to choose from. Add some under Data.")
    return choices


def _choose(session: Session, **changes: Any) -> None:
    table, recipe = _in_hand(session)
    choices = Choices(table, recipe._replace(**changes))
    sources.prepared(session, choices)  # which refuses what cannot be
    DataView.set(session, choices=choices)


def _toggled(session: Session, titles: frozenset[str], title: str | None, member: bool) -> frozenset[str]:
    """Put this column in or take it out, or with None all of them."""
    named = map(str, _in_hand(session).table.columns) if title is None else [title]
    return titles.union(named) if member else titles.difference(named)


@action
def choose_data(session: Session) -> None:
    session.tab = sources.TAB
    DataView.set(session, choices=_in_hand(session), searching=False)


@action
def close_choices(session: Session) -> None:
    DataView.set(session, choices=None)


@action
def keep_group(session: Session, choice: str) -> None:
    if choice == ALL_ROWS:
        _choose(session, group=None)
        return
    source, recipe = _in_hand(session)
    title, level, _ = _groups(session, source)[int(choice)]
    _choose(
        session, group=(str(title), level), targets=None if str(title) == recipe.targets else recipe.targets
    )


@action
def pick_targets(session: Session, choice: str) -> None:
    title, group = (
        None if choice == NO_EXPERIMENTS else choice.removeprefix("by "),
        _in_hand(session).recipe.group,
    )
    _choose(session, targets=title, group=None if group and group[0] == title else group)


@action
def use_column(session: Session, title: str | None, used: bool) -> None:
    _choose(session, left_out=_toggled(session, _in_hand(session).recipe.left_out, title, not used))


@action
def log_column(session: Session, title: str | None, logged: bool) -> None:
    _choose(session, logged=_toggled(session, _in_hand(session).recipe.logged, title, logged))


@action
def code_column(session: Session, title: str, is_category: bool) -> None:
    _choose(session, categories=_toggled(session, _in_hand(session).recipe.categories, title, is_category))


@action
def use_choices(session: Session) -> None:
    sources.use_data(session, _in_hand(session))


@action
def learn_class(session: Session) -> None:
    sources.search(session, _in_hand(session))
