"""Give words the colours of what they name in a picture."""

import re
from typing import Any

from mecviz.app.guide.pictures.diagram import COLOURED, colour_of
from mecviz.app.runtime.html import h

_SIGN = re.compile(r" ([→←+−×=]) ")  # at which no line should break
_MARKED = re.compile(rf"\[(\w+): ([^\]]+)\]|\b({'|'.join(COLOURED)})\b", re.IGNORECASE)


def coloured(sentence: str) -> list[Any]:
    """Colour each of the four nodes, and each `[role: words]` by its role. It is not for a user's text."""
    plain, *rest = _MARKED.split(unbroken(sentence))
    parts: list[Any] = [plain]
    for role, words, node, after in zip(*(rest[i::4] for i in range(4)), strict=True):
        parts += [
            h("span.named", node, classes=colour_of(node.lower())) if node else h(f"span.in-{role}", words),
            after,
        ]
    return parts


def unbroken(sentence: str) -> str:
    return _SIGN.sub("\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", sentence)


def signed(value: float) -> str:
    return f"{value:+z.2f}".replace("-", "−")
