"""From a path, an upload or a string to decoded text. No reader sees bytes."""

import codecs
import json
import os
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_BYTES, MAX_NESTING
from mecviz.pausing import checkpoint


class Upload(NamedTuple):
    """A file that came through the browser. Pasted text has the name `""`."""

    name: str
    content: bytes
    sheet: str = ""  # the table to read, if it is a workbook


class NeedsOption(MecvizError):
    """The source cannot be read until the user says more about it.

    The message names the argument of `load` that does so. `in_page` is for someone who has only the explorer.
    """

    def __init__(self, message: str, in_page: str = "") -> None:
        super().__init__(message)
        self.in_page = in_page


class Decoded(NamedTuple):
    """A source as text."""

    name: str  # of the file, without its folder; "" for text that was typed or pasted
    text: str  # with "\n" for every line end
    note: str = ""  # what had to be assumed to decode it


_BYTE_ORDER_MARKS = {  # UTF-32 first: its mark begins like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
ZIP = rb"PK\x03\x04"
STATA = rb"<stata_dta>|[\x66-\x73][\0-\2]\x01"
PARQUET = rb"PAR1[\0-\x08\x15\x19]"  # a header may begin with PAR1 too
_BINARY = {  # by their first bytes; measurements are read from some of these before it comes to text
    ZIP: "a workbook or a zip archive; save the sheet as CSV, or unpack it",
    STATA: "a Stata file; save it as CSV",
    PARQUET: "a Parquet file; save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an old workbook (.xls), or one with a password; save the sheet as CSV or .xlsx",
    rb"\x1f\x8b": "compressed, or an R data file; unpack it, or write it with write.csv",
    rb"BZh[1-9]1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "compressed; unpack it",
    rb"RD[AX]\d\n|X\n\0\0\0": "an R data file; write it with write.csv",
    rb"\$FL[23]@": "an SPSS file; save it as CSV",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS file; save it as CSV",
    rb"ARROW1\0|FEA1\0": "a Feather file; save it as CSV",
    rb"\x93NUMPY": "a NumPy file; save the array as CSV",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"%PDF": "a PDF",
}
_ONLY_IN_TEXT = re.compile(
    r'[\n\r;"{<>←-⇿➔-➾⟰-⟿⬀-⭿🠀-🣿\uf000-\uf0ff]|\s(?:---?|o-[o-]|--o|~)\s|^\s*\[.*\]\s*$'
    r"|\(['\[(]|\w ?[=~]?~ ?[^\W\d](?!.*\.[a-z]\w{0,3}$)"  # a call, or a formula with no suffix
)
_QUOTED_NAME = re.compile(r'"(?:[^"\\]|\\.)*+"?')
_LIKE_A_PATH = re.compile(
    r"[/\\]|\.(?:[a-z]\w{0,3}|graphml|dagitty|tetrad|parquet)(?:#.*)?\s*$|^[^-–—,]*$", re.IGNORECASE
)
# Other code pages and damaged UTF-8, read as Western, give runs of accented letters, or symbols.
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[–—‘”][À-ÿ]|[ÂÃ][^\x00-\x7f]|[^\x00-\x7fÀ-ÿŒœŠšŽž€µ°²–—‘’“”\xa0]")


def read_text(source: str | os.PathLike | Upload, encoding: str | None = None) -> Decoded:
    """Read the text of a file, an upload or a string. A string that looks like a path is one.

    Raises MecvizError if the file is missing, too large or no text, or its code page cannot be told.
    """
    if isinstance(source, str) and not is_path(source):
        check_size("The text", len(source))
        return Decoded("", _tidy(source))
    name, content, _ = source if isinstance(source, Upload) else read_file(Path(source))
    subject = name or "The text"
    check_size(subject, len(content))
    text, note = _decode(subject, bytes(content), encoding)
    return Decoded(name, _tidy(text), note)


def read_and_warn(source: str | os.PathLike | Upload, encoding: str | None = None) -> Decoded:
    """As `read_text`, with a warning where the code page was assumed."""
    decoded = read_text(source, encoding)
    if decoded.note:
        warnings.warn(f"{decoded.note} If names look wrong, save it as UTF-8.", stacklevel=3)
    return decoded


def lines(text: str) -> Iterator[str]:
    """Each line with its end, one at a time: a list of millions of lines is too large."""
    for match in re.finditer(r".*\n|.+", text):
        checkpoint()
        yield match[0]


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number."""
    return ((number, line) for number, raw in enumerate(lines(text), 1) if (line := raw.strip()))


def top_lines(text: str) -> list[str]:
    """The first lines that are not blank, trimmed: enough of a text to tell what it is."""
    return [line for _, line in islice(filled_lines(text), 50)]


def masked_top_lines(text: str) -> list[str]:
    """The top lines but for comments, with x for each quoted name: those two may hold any sign."""
    return [_QUOTED_NAME.sub("x", line) for line in top_lines(text) if not line.startswith("#")]


def line_at(text: str, offset: int) -> int:
    """The number, from 1, of the line that holds this offset."""
    return text.count("\n", 0, offset) + 1


def excerpt(text: object) -> str:
    """The user's text, short enough for a message."""
    shown = str(text).strip()
    return f"“{shown[:57] + '…' if len(shown) > 60 else shown}”"


def parse_json(text: str, **options: Any) -> Any:
    """As `json.loads`, but it raises MecvizError."""
    try:
        # A decoder of its own, since the site swaps in a scanner that survives deep nesting.
        return json.JSONDecoder(**options).decode(text)
    except RecursionError:
        raise MecvizError(f"The JSON is nested more than {MAX_NESTING} deep, which is the limit.") from None
    except ValueError as error:
        raise MecvizError(f"The JSON is damaged: {error}.") from None


def cut_short(line: int, spot: str) -> MecvizError:
    """The error for a print that leaves part of its content out at `spot`."""
    return MecvizError(
        f"Line {line}: the print was cut short at {excerpt(spot)}, so part of it is missing. "
        "Print all of it, or save it as CSV."
    )


def is_path(source: str) -> bool:
    """Tell a file's path, which may not exist, from typed text."""
    if not source.strip() or len(source) > 4096:
        return False
    if os.path.isfile(source):
        return True
    bare = source
    if re.fullmatch(r'"[^"]*"', source):  # as Windows copies a path
        bare = source[1:-1]
    elif re.fullmatch(r"\S+\n", source):  # as a file lists it
        bare = source[:-1]
    return not _ONLY_IN_TEXT.search(bare) and bool(_LIKE_A_PATH.search(bare))


def read_file(path: Path) -> Upload:
    """Read a whole file or pipe, or raise MecvizError with the reason."""
    try:
        with open(os.path.expanduser(path), "rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > MAX_BYTES else file.read(MAX_BYTES + 1)  # a pipe tells no size
    except FileNotFoundError:
        advice = " Edges are typed as a -> b or a -- b." if " " in path.name and not path.suffix else ""
        raise MecvizError(f"File not found: there is no file {path}.{advice}") from None
    except (OSError, ValueError) as error:
        raise MecvizError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    check_size(path.name, size)
    return Upload(path.name, content)


def check_size(subject: str, size: int, limit: int = MAX_BYTES) -> None:
    """Raise MecvizError for more bytes than the limit."""
    if size > limit:
        raise MecvizError(f"{subject} is larger than {limit // 10**6} MB, which is the limit.")


def _tidy(text: str) -> str:
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    fenced = re.fullmatch(r"\s*+```[^`\n]*+(\n.*\n)```\s*+", text, re.DOTALL)  # pasted from Markdown
    return fenced[1] if fenced else text


def _decode(subject: str, content: bytes, encoding: str | None) -> tuple[str, str]:
    for start, kind in _BINARY.items():
        if re.match(start, content):
            raise MecvizError(f"{subject} is not text: it is {kind}.")
    encoding = encoding or _marked_encoding(content)
    note = ""
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding:
            raise MecvizError(f"{subject} is not valid {encoding}: {error}.") from None
        text = content.decode("cp1252", errors="replace")
        note = f"{subject} is not UTF-8 and was read as Windows-1252."
    except (LookupError, ValueError):
        raise MecvizError(f"There is no text encoding {excerpt(encoding)}.") from None
    if "\0" in text:
        raise MecvizError(f"{subject} is not text: it holds zero bytes.")
    if note and (odd := _NOT_WESTERN.search(text)):
        cause = f"{subject} is not UTF-8, and line {line_at(text, odd.start())} does not tell its code page."
        raise NeedsOption(
            f'{cause} Save it as UTF-8, or name the encoding, as in load(path, encoding="cp1251").',
            f"{cause} Save it as UTF-8.",
        )
    return text, note


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:1000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:  # UTF-16 gives each ASCII character a zero byte, on one side
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?![uU][tT][fF])([\w-]+)""", head)
    return declared[1].decode() if declared else None
