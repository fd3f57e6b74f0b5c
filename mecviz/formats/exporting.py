"""Which formats are written, and a file safely on disk."""

import os
import shutil
import uuid
from pathlib import Path

from mecviz.errors import MecvizError
from mecviz.formats.catalogue import CATALOGUE

EXPORTS = {format.name: (format.label, format.suffixes[0]) for format in CATALOGUE if format.label}
BY_SUFFIX = {  # in reverse, so that of the formats that share a suffix the first one stays
    suffix: format.name for format in reversed(CATALOGUE) for suffix in format.suffixes
}


def write_atomically(path: str | os.PathLike, content: bytes) -> None:
    """Leave at `path` either what was there or all of `content`."""
    target = Path(os.path.realpath(os.path.expanduser(path)))  # through a link, not over it
    if target.exists() and not target.is_file():
        raise MecvizError(f"Cannot write {path}: it is a folder or a device, not a file.")
    draft = target.with_name(f".mecviz-{uuid.uuid4().hex}")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise MecvizError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if os.path.exists(draft):
            draft.unlink()
