"""The lines of a file of measurements. A large file is never in memory as a whole."""

import os
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.measurements.sizes import MAX_FILE_BYTES
from mecviz.formats.source import NeedsOption, Upload, lines, read_text

TextSource = str | os.PathLike | Upload

_LARGE = 2_000_000  # bytes


class Opened(NamedTuple):
    """A text, ready to be read once."""

    name: str  # of the file, or ""
    lines: Iterator[str]
    note: str = ""  # what had to be assumed to decode it


def open_text(source: TextSource, encoding: str | None, any_code_page: bool = False) -> Opened:
    """Open a path, an upload or the text itself.

    Parameters
    ----------
    source : str, path or Upload
    encoding : str or None
        None to tell it from the bytes.
    any_code_page : bool
        Whether to go on where the code page cannot be told, because only ASCII matters.

    Returns
    -------
    Opened

    Raises
    ------
    MecvizError
        If it is absent, too large, or no text.
    """
    if not isinstance(source, Upload) and os.path.isfile(path := os.path.expanduser(source)):
        name, size = os.path.basename(path), os.path.getsize(path)
        if size > MAX_FILE_BYTES:
            raise MecvizError(f"{name} is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit.")
        if size > _LARGE and _is_text(path, encoding or "utf-8"):
            return Opened(name, _file_lines(path, encoding or "utf-8"))
    try:
        name, text, note = read_text(source, encoding)
    except NeedsOption as error:
        if not any_code_page:
            raise MecvizError(error.in_page) from None  # its other advice is about `load`
        name, text, note = read_text(source, "latin-1")
    if "\0" in text:
        raise MecvizError("The text holds zero bytes.")
    return Opened(name, lines(text), note)


def _is_text(path: str, encoding: str) -> bool:
    """If not, `read_text` finds the encoding, or says what is wrong."""
    try:
        with open(path, encoding=encoding) as file:
            return not any("\0" in block for block in iter(partial(file.read, _LARGE), ""))
    except (OSError, LookupError, ValueError):
        return False


def _file_lines(path: str, encoding: str) -> Iterator[str]:
    with open(path, encoding=encoding) as file:
        yield file.readline().lstrip("\ufeff")
        yield from file
