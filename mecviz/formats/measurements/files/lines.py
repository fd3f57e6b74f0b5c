"""The lines of a text of measurements. A large one in UTF-8 is never in memory as a whole."""

import io
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_BYTES
from mecviz.formats.measurements.files.opening import DataFile, reading
from mecviz.formats.source import NeedsOption, Upload, check_size, lines, read_text

_LARGE = 2_000_000  # bytes
_TOP_LINES = 500
_FEWEST_TOP_LINES = 40
_TOP_CHARACTERS = 100_000
_LONGEST_LINE = 10_000_000


class OpenText(NamedTuple):
    """A text, ready to be read once."""

    name: str  # of the file, or ""
    top: list[str]  # the first lines, by which its form is told
    rest: Iterator[str]
    note: str  # what had to be assumed to decode it


def open_text(file: DataFile | str, encoding: str | None, any_code_page: bool = False) -> OpenText:
    """Decode a file, or take the text itself.

    `any_code_page` goes on where the code page cannot be told, for callers to whom only ASCII matters.
    """
    if isinstance(file, DataFile) and file.size > _LARGE and _is_text(file, encoding or "utf-8"):
        return _opened(file.name, _file_lines(file, encoding or "utf-8"), "")
    source = file if isinstance(file, str) else _in_memory(file)
    try:
        name, text, note = read_text(source, encoding)
    except NeedsOption as error:
        if not any_code_page:
            raise MecvizError(error.in_page) from None  # its other advice is about `load`
        name, text, note = read_text(source, "latin-1")
    if "\0" in text:
        raise MecvizError("The text holds zero bytes.")
    return _opened(name, lines(text), note)


def _opened(name: str, every_line: Iterator[str], note: str) -> OpenText:
    top, size = [], 0
    for line in every_line:
        if len(line) > _LONGEST_LINE:
            raise MecvizError(f"{name or 'The text'} has a line of over {_LONGEST_LINE:,} characters.")
        top.append(line)
        size += len(line)
        if len(top) >= (_TOP_LINES if size < _TOP_CHARACTERS else _FEWEST_TOP_LINES):
            break
    return OpenText(name, top, every_line, note)


def _in_memory(file: DataFile) -> Upload:
    check_size(f"{file.name}, which is not UTF-8,", file.size, MAX_BYTES)
    with reading(file.name), file.open() as stream:
        return Upload(file.name, stream.read())


def _is_text(file: DataFile, encoding: str) -> bool:
    """Try the encoding on all of it. If that fails, `read_text` finds the right one or says what is wrong."""
    try:
        with reading(file.name), file.open() as stream, io.TextIOWrapper(stream, encoding) as text:
            return not any("\0" in block for block in iter(partial(text.read, _LARGE), ""))
    except MecvizError:
        return False


def _file_lines(file: DataFile, encoding: str) -> Iterator[str]:
    with io.TextIOWrapper(file.open(), encoding) as text:
        yield text.readline().lstrip("\ufeff")
        yield from text
