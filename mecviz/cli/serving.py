"""`mecviz` and `mecviz app`: the notebooks in JupyterLab, and the explorer alone in Voilà."""

import argparse
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

from mecviz.cli.arguments import add_page, open_document, panels_of, reading_of

USAGE = (
    "mecviz [--dir DIR | app [GRAPH] | site DIR [GRAPH] | count GRAPH | effect GRAPH X Y | plan GRAPH"
    " | learn DATA | problems DIR]"
)
START_PAGE = "00-start.ipynb"
APP_PAGE = "app.ipynb"
LOOPBACK = "127.0.0.1"
# Voilà refuses its own page's request to end the kernel. Culling spares one that a page is connected to.
CULLING = (
    "--MappingKernelManager.cull_idle_timeout=75",
    "--MappingKernelManager.cull_interval=15",
    "--MappingKernelManager.cull_busy=True",
)


def lab(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz",
        usage=USAGE,
        description="Open the notebooks. Other options, such as --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--dir", type=Path, default="mecviz-notebooks", help="where your copies of them are kept"
    )
    options, passed_on = parser.parse_known_args(words)
    if passed_on and not passed_on[0].startswith("-"):
        parser.error(f"unknown command {passed_on[0]!r}")
    copy_notebooks(options.dir)
    command = ["jupyterlab", f"--LabApp.default_url=/lab/tree/{START_PAGE}"]
    if not any(word.startswith(("--ip", "--ServerApp.ip")) for word in passed_on):
        command.append(f"--ip={LOOPBACK}")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in passed_on:  # as in a container
        command.append("--allow-root")
    return _serve([*command, *passed_on], options.dir)


def app(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz app",
        description="Serve the explorer alone. Other options, written --name=value, go to the voila command.",
        allow_abbrev=False,
    )
    add_page(parser)
    parser.add_argument("--ip", default=LOOPBACK, help="the address to serve on; any other needs a token")
    parser.add_argument("--port", type=int, default=8866)
    options, passed_on = parser.parse_known_args(words)

    from mecviz.app.frame import share  # which loads matplotlib

    open_document(options)  # so that a mistake is told here, and not to each visitor
    # The page reads these, so that the user's text is never part of any code.
    graph = options.graph or ""  # with none, it opens on the guide
    os.environ["MECVIZ_GRAPH"] = os.path.abspath(graph) if os.path.isfile(graph) else graph
    os.environ["MECVIZ_ENCODING"] = options.encoding or ""
    os.environ["MECVIZ_OPTIONS"] = json.dumps(reading_of(options) | {"panels": panels_of(options)})
    os.environ["MECVIZ_THEME"] = options.theme or ""
    command = ["voila", APP_PAGE, f"--Voila.ip={options.ip}", f"--port={options.port}"]
    command.append(f"--theme={options.theme or 'light'}")
    command += [flag for flag in CULLING if not any(flag.split("=")[0] in word for word in passed_on)]
    token = _token(options.ip, passed_on)
    os.environ[share.OWN_SERVER], os.environ[share.OWN_TOKEN] = "1", token
    if token:
        os.environ["JUPYTER_TOKEN"] = token  # other users of the machine can read a command's arguments
        if "--token" not in passed_on:
            command.append("--token")
        host = socket.gethostname() if options.ip in ("", "0.0.0.0") else options.ip
        # Voilà prints only a token of its own making.
        print(f"Open http://{host}:{options.port}/?{urlencode({'token': token})}", flush=True)
    return _serve([*command, *passed_on], _notebooks())


def _token(ip: str, passed_on: list[str]) -> str:
    """The one that Share gives out. It is never taken from the environment, which may hold a Jupyter's."""
    for word in passed_on:
        name, _, chosen = word.partition("=")
        if name in ("--token", "--Voila.token") and chosen:
            return chosen
    return secrets.token_hex(24) if ip != LOOPBACK or "--token" in passed_on else ""


def _notebooks() -> Path:
    """Inside an installed package; beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"


def copy_notebooks(folder: Path) -> None:
    """Only those that are missing, so that no edit is lost."""
    folder.mkdir(parents=True, exist_ok=True)
    for notebook in _notebooks().glob("*.ipynb"):
        if not (folder / notebook.name).exists():
            shutil.copyfile(notebook, folder / notebook.name)


def _serve(command: list[str], folder: Path) -> int:
    """Become the server, so that Ctrl-C and its prompt are the server's own."""
    command = [sys.executable, "-P", "-m", *command]  # -P, or a random.py in the folder hides Python's
    os.chdir(folder)
    if os.name == "posix":
        os.execv(sys.executable, command)
    return subprocess.call(command)  # Windows has no real exec
