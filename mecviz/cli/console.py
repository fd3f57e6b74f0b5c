"""Standard output and error that take any text, even as pipes in a code page such as cp1252."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

from mecviz.text import for_console


class _Console:
    """A stream that spells out what its code page lacks."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with redirect_stdout(self._stream):  # whose code page for_console goes by
            return self._stream.write(for_console(text))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def any_text() -> Iterator[None]:
    """Within this, neither `print` nor argparse fails on a character."""
    output, errors = cast(TextIO, _Console(sys.stdout)), cast(TextIO, _Console(sys.stderr))
    with redirect_stdout(output), redirect_stderr(errors):
        yield
