"""Goes through the site's start, and compiles each module that it needed. `compile.mjs` runs this on Pyodide.

It is a script, and imports nothing of ours until it is watching.
"""

import json
import marshal
import sys
import traceback
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

SOURCES, RESULT = "/sources", "/bytecode.zip"
STANDARD_LIBRARY = "/lib/python{}{}.zip".format(*sys.version_info)
# Python itself imports these when it meets a very long integer, or has to warn.
IMPORTED_BY_PYTHON = ("_pylong", "warnings")
# The magic number is followed by flags and the source's date and size, which nothing checks with no source.
HEADER = MAGIC_NUMBER + bytes(12)


def rehearse() -> None:
    """Open the explorer and each of its tabs, open the guide, and report an error."""
    from mecviz.app.runtime.screen import PANELS
    from mecviz.document.reading import read_example
    from mecviz.document.saved import link
    from mecviz.site import worker

    opening = link.write(read_example("coffee"))
    receive = worker.start(opening, PANELS, {}, lambda *_: None, lambda _: None)
    actions = [("show_tab", [name]) for name in PANELS] + [("follow_link", ["guide", True])]
    for name, arguments in actions:
        receive(json.dumps({"act": name, "args": arguments, "ticket": 0}))
    for name in IMPORTED_BY_PYTHON:
        import_module(name)
    try:
        json.loads("")
    except ValueError:
        traceback.format_exc()


def main() -> None:
    needed: set[str] = set()

    # sys.modules lacks a module that was tried and failed, such as one that needs NumPy.
    def note_compiling(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "compile":
            needed.add(str(arguments[1]))

    sys.addaudithook(note_compiling)
    sys.path.append(SOURCES)
    rehearse()
    needed.update(str(getattr(module.__spec__, "origin", "")) for module in list(sys.modules.values()))

    with ZipFile(STANDARD_LIBRARY) as standard, ZipFile(RESULT, "w", ZIP_DEFLATED) as result:
        for file in sorted(needed):
            if file.startswith(f"{STANDARD_LIBRARY}/"):
                path = file.removeprefix(f"{STANDARD_LIBRARY}/")
                source = standard.read(path)
            elif file.startswith(f"{SOURCES}/"):
                path, source = file.removeprefix(f"{SOURCES}/"), Path(file).read_bytes()
            else:
                continue
            result.writestr(path, HEADER + marshal.dumps(compile(source, path, "exec", dont_inherit=True)))


if __name__ == "__main__":
    main()
