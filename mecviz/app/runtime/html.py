"""Building HTML in which text stays text, and tying its controls to Python functions."""

import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from markupsafe import Markup, escape

from mecviz.app.runtime.session import Session
from mecviz.errors import MecvizError
from mecviz.text import counted, digits, short

Handler = TypeVar("Handler", bound=Callable[..., Any])
Act = Callable[..., Any] | str  # an action, or the name of a message that the driver answers itself
MORE_ROWS = 100
ACTIONS: dict[str, Callable[..., Any]] = {}
QUERIES: dict[str, Callable[..., Any]] = {}


class Download(NamedTuple):
    """What an action returns to have the page save a file."""

    name: str
    content: bytes


def action(function: Handler) -> Handler:
    """Let the page call `function(session, *arguments)`. A field adds its value, and a form its fields."""
    assert function.__name__ not in ACTIONS or ACTIONS[function.__name__].__module__ == function.__module__
    ACTIONS[function.__name__] = function
    return function


def query(function: Handler) -> Handler:
    """As `action`, for a function that changes nothing and whose result goes to the page."""
    QUERIES[function.__name__] = function
    return function


def does(function: Act, *arguments: object) -> dict[str, Any]:
    return {"data-act": getattr(function, "__name__", function), "data-args": json.dumps(arguments)}


def h(tag: str, *children: Any, **attributes: Any) -> Markup:
    """An element; `tag` may carry classes, as in "div.row". Children that are not Markup are escaped."""
    name, *classes = tag.split(".")
    classes += (attributes.pop("classes", None) or "").split()
    names = [f"mv-{each}" for each in classes] + attributes.pop("stable", "").split()
    attributes["class"] = " ".join(names) or None
    opening = f"<{name}{''.join(_attribute(key, value) for key, value in attributes.items())}>"
    return Markup(opening if name == "input" else f"{opening}{joined(*children)}</{name}>")


def _attribute(key: str, value: object) -> str:
    """None leaves it out, and so does False, but for ARIA's states."""
    if value is None or (value is False and not key.startswith("aria")):
        return ""
    text = str(value).lower() if isinstance(value, bool) else value
    return f' {key.replace("_", "-")}="{escape(text)}"'


def joined(*children: Any) -> Markup:
    """Nested lists are flattened, and None and False are left out."""
    parts = []
    for child in children:
        if isinstance(child, Markup):
            parts.append(child)
        elif isinstance(child, str | int) and child is not False:
            parts.append(escape(child))
        elif child:
            parts.append(joined(*child))
    return Markup("".join(parts))


def between(separator: str, parts: list[Any]) -> list[Any]:
    return [item for part in parts for item in (separator, part)][1:]


def button(label: Any, function: Act, *arguments: object, **attributes: Any) -> Markup:
    return h("button.button", label, type="button", **does(function, *arguments), **attributes)


def link(label: Any, function: Act, *arguments: object, **attributes: Any) -> Markup:
    return h("button.link", label, type="button", **does(function, *arguments), **attributes)


def switch(options: Mapping[str, str], chosen: str, function: Act, *arguments: object) -> Markup:
    buttons = (
        button(label, function, *arguments, key, aria_pressed=key == chosen) for key, label in options.items()
    )
    return h("span.switch", buttons)


def dropdown(options: Mapping[str, str], chosen: str, **attributes: Any) -> Markup:
    items = (
        h("option", label, value=key, selected=key == chosen, hidden=not key)
        for key, label in options.items()
    )
    return h("select", items, **attributes)


def checkbox(label: str, checked: bool, function: Act, *arguments: object, **more: Any) -> Markup:
    return h(
        "label.check",
        h("input", type="checkbox", checked=checked, **does(function, *arguments), **more),
        label,
    )


def number_field(label: str, name: str, value: int) -> Markup:
    return h("label", label, " ", h("input.number", name=name, type="number", value=value, required=True))


def read_number(fields: Mapping[str, str], name: str) -> int:
    """A number field lets "2.0" and "1e3" through."""
    with suppress(ArithmeticError, ValueError):
        if abs(value := Decimal(fields[name])) < 10**100 and value == int(value):
            return int(value)
    raise MecvizError(f"The {name} must be a whole number, not {fields[name]!r}.")


def timer(milliseconds: int, function: Act, *arguments: object) -> Markup:
    """The page sends this action by itself, for as long as the element is there."""
    return h("span", hidden=True, data_auto=milliseconds, **does(function, *arguments))


def number(count: int, longest: int = 9) -> Markup:
    """A count, with all its digits on hover if it has to be shortened."""
    return (
        escape(short(count, longest))
        if count < 10**longest
        else h("span", short(count, longest), title=digits(count))
    )


def chart(svg: str, name: str, **attributes: Any) -> Markup:
    return h("div.chart", Markup(svg.replace("<svg ", f'<svg aria-label="{escape(name)}" ', 1)), **attributes)


def table(headings: Iterable[Any], rows: Any, **attributes: Any) -> Markup:
    return h(
        "table", h("thead", h("tr", (h("th", text) for text in headings))), h("tbody", rows), **attributes
    )


def cells(*contents: Any) -> list[Markup]:
    return [h("td", content) for content in contents]


def more(session: Session, hidden: int, noun: str) -> Markup | None:
    label = f"Show more ({counted(hidden, noun)} not listed)"
    return h("p.more", more_rows(session, label)) if hidden > 0 else None


def more_rows(session: Session, label: str) -> Markup:
    return link(label, list_more)


@action
def list_more(session: Session) -> None:
    session.set_view(rows=session.view.rows + MORE_ROWS)
