"""Building HTML in which text stays text, and tying its controls to Python functions."""

import json
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from markupsafe import Markup, escape

from mecviz.session.overlay import Overlay
from mecviz.text import digits, short

Action = TypeVar("Action", bound=Callable[..., Any])
Doable = Callable[..., Any] | str  # an action, or the name of a message that the driver answers itself
ACTIONS: dict[str, Callable[..., Any]] = {}


class Panel(NamedTuple):
    html: Markup | Callable[[], Markup]  # a function waits until the count and the graph have been sent
    overlay: Overlay | None = None


def action(function: Action) -> Action:
    """Let the page call `function(session, *arguments)`. A field adds its value, and a form its fields."""
    assert function.__name__ not in ACTIONS or ACTIONS[function.__name__].__module__ == function.__module__
    ACTIONS[function.__name__] = function
    return function


def does(function: Doable, *arguments: object) -> dict[str, Any]:
    return {"data-act": getattr(function, "__name__", function), "data-args": json.dumps(arguments)}


def h(tag: str, *children: Any, **attributes: Any) -> Markup:
    """An element; `tag` may carry classes, as in "div.row". Children that are not Markup are escaped."""
    name, *classes = tag.split(".")
    names = [f"mv-{c}" for c in classes + (attributes.pop("look", None) or "").split()]
    attributes["class"] = " ".join([*names, *attributes.pop("stable", "").split()]) or None
    written = "".join(
        f' {key.replace("_", "-")}="{escape("" if value is True else value)}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    return Markup(
        f"<{name}{written}>" if name == "input" else f"<{name}{written}>{joined(*children)}</{name}>"
    )


def joined(*children: Any) -> Markup:
    """Functions are called, nested lists are flattened, and None and False are left out."""
    parts = []
    for child in children:
        if isinstance(child, str | int) and child is not False:
            parts.append(escape(child))
        elif callable(child):
            parts.append(joined(child()))
        elif child:
            parts.append(joined(*child))
    return Markup("".join(parts))


def between(separator: str, parts: list[Any]) -> list[Any]:
    return [item for part in parts for item in (separator, part)][1:]


def button(label: Any, function: Doable, *arguments: object, **attributes: Any) -> Markup:
    return h("button.button", label, type="button", **does(function, *arguments), **attributes)


def link(label: Any, function: Doable, *arguments: object, **attributes: Any) -> Markup:
    return h("button.link", label, type="button", **does(function, *arguments), **attributes)


def switch(options: Mapping[str, str], chosen: str, function: Doable) -> Markup:
    buttons = (
        button(label, function, key, aria_pressed=str(key == chosen).lower())
        for key, label in options.items()
    )
    return h("span.switch", buttons)


def dropdown(options: Mapping[str, str], chosen: str, **attributes: Any) -> Markup:
    items = (
        h("option", label, value=key, selected=key == chosen, hidden=not key)
        for key, label in options.items()
    )
    return h("select", items, **attributes)


def checkbox(label: str, checked: bool, function: Doable, *arguments: object, **more: Any) -> Markup:
    return h(
        "label.check",
        h("input", type="checkbox", checked=checked, **does(function, *arguments), **more),
        label,
    )


def whole_number(label: str, name: str, value: int) -> Markup:
    return h("label", label, " ", h("input.number", name=name, type="number", value=value, required=True))


def read_number(fields: Mapping[str, str], name: str) -> int:
    """A number field lets "2.0" and "1e3" through, though no fraction."""
    return int(Decimal(fields[name]))


def timer(milliseconds: int, function: Doable, *arguments: object) -> Markup:
    """The page sends this action by itself, for as long as the element is there."""
    return h("span", hidden=True, data_auto=milliseconds, **does(function, *arguments))


def number(count: int, longest: int = 9) -> Markup:
    """A count, with all its digits on hover if it has to be shortened."""
    return (
        escape(short(count, longest))
        if count < 10**longest
        else h("span", short(count, longest), title=digits(count))
    )


def table(headings: Iterable[Any], rows: Any, **attributes: Any) -> Markup:
    return h(
        "table", h("thead", h("tr", (h("th", text) for text in headings))), h("tbody", rows), **attributes
    )


def cells(*contents: Any) -> list[Markup]:
    return [h("td", content) for content in contents]
