"""A site's archives of Python files. They hold no dates, so a browser's copy outlasts a rebuild."""

import gzip
import json
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

Files = dict[str, bytes]  # by path


def zipped(files: Files) -> bytes:
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        for path in sorted(files):
            archive.writestr(ZipInfo(path), files[path], ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content: bytes) -> Files:
    with ZipFile(BytesIO(content)) as archive:
        return {path: archive.read(path) for path in archive.namelist() if not path.endswith("/")}


def bundled(files: Files) -> bytes:
    """Gzip a line of JSON with each path and size, followed by the contents. `static/worker.js` reads it.

    It is smaller than a zip, which compresses each file alone, and the browser unpacks it before Python runs.
    """
    paths = sorted(files)
    index = json.dumps([[path, len(files[path])] for path in paths])
    return gzip.compress(b"".join([index.encode(), b"\n", *(files[path] for path in paths)]), 6, mtime=0)
