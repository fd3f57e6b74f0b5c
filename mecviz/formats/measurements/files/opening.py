"""From a path or an upload to a file of a known kind, unpacked and within the limits."""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO, Literal, NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_BYTES
from mecviz.formats.measurements.sizes import MAX_FILE_BYTES, check_unpacked
from mecviz.formats.source import PARQUET, STATA, ZIP, Upload, check_size, is_path, read_file
from mecviz.pausing import checkpoint
from mecviz.text import counted

FileSource = str | os.PathLike | Upload
FileKind = Literal["text", "workbook", "stata", "parquet"]

_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY&SY": "bz2", rb"\xfd7zXZ\0": "lzma"}  # and their modules
_OTHER_OFFICE_FILES = {  # zip archives too, told by a member
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "META-INF/manifest.xml": "an OpenDocument file (.ods)",
    "Index/Document.iwa": "a Numbers file",
    "word/document.xml": "a Word document",
}
_BLOCK = 2**20


class DataFile(NamedTuple):
    """A file that can be read more than once."""

    name: str
    open: Callable[[], IO[bytes]]  # gives the unpacked content
    size: int  # of that content
    limit: int  # for that size
    sheet: str = ""  # the table that was asked for
    is_upload: bool = False
    kind: FileKind = "text"


def open_file(source: FileSource) -> DataFile | str:
    """Find out what a file is by its content. A string that is no path comes back as it is."""
    file = _located(source)
    if isinstance(file, str):
        return file
    check_size(file.name or "The text", file.size, file.limit)
    if file.name:  # pasted text has none
        with reading(file.name):
            file = _unpacked(file)
            file = file._replace(kind=_kind(file))
    if file.sheet and file.kind != "workbook":
        raise MecvizError(f"{file.name} is no workbook, so it has no sheet “{file.sheet}”.")
    return file


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Turn the errors of a library's reader, which have no common base, into ours."""
    try:
        yield
    except MecvizError:
        raise
    except Exception as error:
        cause = str(getattr(error, "strerror", None) or error).strip().partition("\n")[0].rstrip(".")
        damage = (
            "" if isinstance(error, PermissionError | ImportError) else " It may be damaged or cut short."
        )
        raise MecvizError(f"Cannot read {name}: {cause or type(error).__name__}.{damage}") from error


def _located(source: FileSource) -> DataFile | str:
    if isinstance(source, Upload):
        content = bytes(source.content)
        return DataFile(
            source.name, partial(io.BytesIO, content), len(content), MAX_BYTES, source.sheet, True
        )
    path, sheet = _path_and_sheet(os.path.expanduser(source))
    if os.path.isfile(path):
        name, size = os.path.basename(path), os.path.getsize(path)
        return DataFile(name, lambda: Path(path).open("rb"), size, MAX_FILE_BYTES, sheet)
    if isinstance(source, str) and not is_path(source):
        return source
    return _located(read_file(Path(source)))  # a pipe, or an error that says why there is no file


def _path_and_sheet(path: str) -> tuple[str, str]:
    """Split `book.xlsx#Sheet`, unless that is a file's name. Either part may hold a # of its own."""
    if "\n" not in path and not os.path.isfile(path):
        for sign in re.finditer("#", path):
            if os.path.isfile(path[: sign.start()]):
                return path[: sign.start()], path[sign.end() :]
    return path, ""


def _unpacked(file: DataFile) -> DataFile:
    start = _start(file)
    if re.match(ZIP, start):
        return _unzipped(file)
    module = next((name for magic, name in _COMPRESSIONS.items() if re.match(magic, start)), None)
    if module is None:
        return file
    decompress = import_module(module).open
    with file.open() as packed:
        content = packed.read()

    def open_unpacked() -> IO[bytes]:
        return decompress(io.BytesIO(content))

    size = 0
    with open_unpacked() as stream:  # these formats tell no size that can be trusted, so it is counted
        while block := stream.read(_BLOCK):
            checkpoint()
            size += len(block)
            check_unpacked(file.name, size, file.limit)
    return file._replace(open=open_unpacked, size=size)


def _unzipped(file: DataFile) -> DataFile:
    """The one file of an archive. A workbook is an archive too, and stays as it is."""
    from zipfile import ZipFile

    if _is_workbook(file):
        return file
    with file.open() as packed:
        archive = ZipFile(io.BytesIO(packed.read()))
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not os.path.basename(member.filename).startswith(".")  # as macOS adds
    ]
    if len(members) != 1:
        raise MecvizError(
            f"{file.name} is a zip archive of {counted(len(members), 'file')}. Unpack it, and give one."
        )
    check_unpacked(file.name, members[0].file_size, file.limit)
    return file._replace(open=partial(archive.open, members[0]), size=members[0].file_size)


def _kind(file: DataFile) -> FileKind:
    start = _start(file)
    if re.match(ZIP, start) and _is_workbook(file):
        return "workbook"
    if re.match(STATA, start):
        return "stata"
    return "parquet" if re.match(PARQUET, start) else "text"


def _is_workbook(file: DataFile) -> bool:
    """Tell whether a zip archive is one. `zipfile` never unpacks more than a member's stated size."""
    from zipfile import ZipFile

    with file.open() as stream, ZipFile(stream) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    for member, kind in _OTHER_OFFICE_FILES.items():
        if member in sizes:
            raise MecvizError(f"{file.name} is {kind}, which is not read. Save the table as .xlsx or CSV.")
    if "[Content_Types].xml" not in sizes:
        return False
    check_unpacked(file.name, sum(sizes.values()), MAX_BYTES)
    return True


def _start(file: DataFile) -> bytes:
    with file.open() as stream:
        return stream.read(16)
