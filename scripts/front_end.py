"""Real Jupyter servers and a static host on loopback, and an explorer driven with the mouse."""

import json
import os
import re
import secrets
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path
from threading import Thread
from typing import Any

import nbformat
import psutil
from PIL import Image
from playwright.sync_api import FrameLocator, Locator, Page, expect

PATIENCE = 60  # seconds
expect.set_options(timeout=PATIENCE * 500)

SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/apputils-extension/themes": {"adaptive-theme": True},  # follows the browser's colour scheme
}


class Server:
    def __init__(self, port: int, token: str, folder: Path) -> None:
        self.port, self.token, self.folder = port, token, folder
        self.pid = 0
        self.address = f"http://127.0.0.1:{port}/"

    def url(self, path: str) -> str:
        return f"{self.address}{path}?token={self.token}"

    def request(self, path: str, method: str = "GET") -> bytes:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(self.url(path), method=method), timeout=PATIENCE) as response:
            return response.read()

    def stop_kernels(self) -> None:
        for session in json.loads(self.request("api/sessions")):
            self.request(f"api/sessions/{session['id']}", "DELETE")

    def kernels(self) -> int:
        """Counted as processes, since Voilà lists none."""
        return len(psutil.Process(self.pid).children())

    def wait_for_kernels(self, count: int) -> None:
        wait_until(lambda: self.kernels() == count, f"There are still more kernels than {count}.")

    def notebook(self, *cells: str) -> str:
        name = f"explore-{secrets.token_hex(2)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(notebook, self.folder / name)
        return name

    def open(self, page: Page, name: str, front_end: str = "lab") -> None:
        """Open a notebook in "lab" or "notebook", and wait for its kernel."""
        path = f"lab/workspaces/{secrets.token_hex(4)}/tree" if front_end == "lab" else "notebooks"
        page.goto(self.url(f"{path}/{name}"))
        wait_for_kernel(page)


@contextmanager
def serve(home: Path, *arguments: str, program: str | None = None) -> Iterator[Server]:
    """Run the `mecviz` command in `home`, apart from the user's own Jupyter settings."""
    for name, values in SETTINGS.items():
        file = home / "settings" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        server = Server(probe.getsockname()[1], secrets.token_hex(16), home / "mecviz-notebooks")
    folders = (
        "JUPYTER_CONFIG_DIR",
        "JUPYTER_DATA_DIR",
        "JUPYTER_RUNTIME_DIR",
        "JUPYTERLAB_WORKSPACES_DIR",
        "IPYTHONDIR",
    )
    environment = os.environ | {name: str(home / name.lower()) for name in folders}
    environment |= {"JUPYTER_TOKEN": server.token, "JUPYTERLAB_SETTINGS_DIR": str(home / "settings")}
    command = [program or str(Path(sys.executable).with_name("mecviz")), *arguments]
    command += ["--no-browser", f"--port={server.port}"]
    if "app" not in arguments:
        command.append("--LabApp.extension_manager=readonly")  # which asks no package index
        command += [f"--{app}.expose_app_in_browser=True" for app in ("LabApp", "JupyterNotebookApp")]
    with (home / "server.log").open("w") as log:
        process = subprocess.Popen(
            command, cwd=home, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
    server.pid = process.pid
    try:
        wait_until(
            lambda: _listening(server.port) or process.poll() is not None, "The server is not listening."
        )
        if process.poll() is not None:
            raise RuntimeError("The server did not start:\n" + (home / "server.log").read_text())
        yield server
    finally:
        process.terminate()
        process.wait(PATIENCE)


class _PlainHost(SimpleHTTPRequestHandler):
    """It knows the types of pages and scripts, and of nothing else."""

    def guess_type(self, path: Any) -> str:
        return {".html": "text/html", ".js": "text/javascript"}.get(
            Path(path).suffix, "application/octet-stream"
        )

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def serve_folder(folder: Path) -> Iterator[str]:
    """Gives the address of the folder."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_PlainHost, directory=folder)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def wait_until(condition: Callable[[], bool], failure: str, patience: int = PATIENCE) -> None:
    deadline = time.monotonic() + patience
    while not condition():
        if time.monotonic() > deadline:
            raise RuntimeError(failure)
        time.sleep(0.05)


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for_kernel(page: Page) -> None:
    """The toolbar's indicator says "idle" too early, and a cell that is run then is dropped."""
    ready = """() => {
        const session = window.jupyterapp?.shell.currentWidget?.sessionContext;
        return session?.isReady && session.kernelDisplayStatus === "idle"
            && session.session?.kernel?.connectionStatus === "connected"
            && !document.getElementById("jupyterlab-splash");
    }"""
    page.wait_for_function(ready, timeout=PATIENCE * 1000)


def run_cell(page: Page, index: int = 0, patience: int = PATIENCE) -> None:
    cell = page.locator(".jp-CodeCell").nth(index)
    prompt = cell.locator(".jp-InputPrompt")
    before = prompt.inner_text()
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(prompt).not_to_have_text(before)
    expect(prompt).to_have_text(re.compile(r"\[\d+\]"), timeout=patience * 1000)


_FIND = """
const cy = host._cyreg.cy;
const node = (name) => cy.nodes().filter((n) => n.data("label") === name)[0];
const edge = (a, b) => node(a).edgesWith(node(b))[0];
"""

# In the page, since Playwright's own waiting soon looks only every half second.
_SETTLE = """async (root, milliseconds) => {
    const deadline = Date.now() + milliseconds;
    while (root.isConnected && root.querySelector(".mv-waiting, .mv-resizing, .mv-busy")) {
        if (Date.now() > deadline) throw new Error("The explorer is still busy.");
        await new Promise((go) => setTimeout(go, 20));
    }
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
}"""


class Screen:
    """One explorer on a page, or in one of its frames."""

    def __init__(self, page: Page, index: int = 0, frame: FrameLocator | None = None) -> None:
        self.page, self.root = page, (frame or page).locator(".mecviz").nth(index)
        self._place = index, frame
        self.count, self.status, self.graph, self.tree, self.plot = (
            self.root.locator(f".mecviz-{name}") for name in ("count", "status", "graph", "tree", "plot")
        )
        self.root.locator(".mv-over").wait_for(state="attached", timeout=PATIENCE * 1000)
        self.settle()

    def settle(self) -> None:
        """Until the kernel has answered every action, and the browser has drawn the answer."""
        self.root.evaluate(_SETTLE, PATIENCE * 500)

    def ask(self, expression: str, *values: object) -> Any:
        """Evaluate JavaScript with `cy`, `node(name)`, `edge(a, b)` and the values `a` and `b` at hand."""
        return self.graph.evaluate(f"(host, [a, b]) => {{ {_FIND} return {expression}; }}", list(values))

    def point(self, a: str, b: str | None = None) -> tuple[float, float]:
        """A node's centre, or the point of an edge that a tap directs from a to b."""
        self.graph.scroll_into_view_if_needed()
        ends = """[edge(a, b).renderedSourceEndpoint(), edge(a, b).renderedTargetEndpoint()]
            [edge(a, b).source().data("label") === a ? "slice" : "reverse"]()"""
        start, end = self.ask(ends, a, b) if b else [self.ask("node(a).renderedPosition()", a)] * 2
        box = self.graph.bounding_box()
        assert box
        return box["x"] + 0.35 * start["x"] + 0.65 * end["x"], box["y"] + 0.35 * start["y"] + 0.65 * end["y"]

    def tap(self, a: str, b: str | None = None) -> None:
        self.page.mouse.click(*self.point(a, b))
        self.settle()

    def button(self, name: str) -> Locator:
        return self.root.get_by_role("button", name=name, exact=True)

    def press(self, target: str | Locator) -> None:
        (self.button(target) if isinstance(target, str) else target).click()
        self.settle()

    def tab(self, name: str) -> None:
        """Open a tab from the strip, or by its button in the header."""
        in_header = self.root.locator(".mv-header [data-act=show_tab]").filter(has_text=name)
        self.press(self.root.get_by_role("tab", name=name).or_(in_header))

    def pick(self, example: str) -> None:
        self.root.get_by_label("Example").select_option(example)
        self.settle()

    def paste(self, text: str) -> None:
        """Open text as a graph."""
        self.tab("Open / save")
        self.root.get_by_label("Text").evaluate("(field, text) => (field.value = text)", text)
        self.press("Open as graph")

    def download(self, button: str = "Download", format: str | None = None) -> Path:
        if format:
            self.root.get_by_label("Format").select_option(format)
        with self.page.expect_download() as download:
            self.press(button)
        return download.value.path()

    def follow(self, fragment: str) -> None:
        """Go to a link in the app or the site, with no reload."""
        change = """(fragment) => new Promise((changed) => {
            history.replaceState(null, "", "#elsewhere");
            addEventListener("hashchange", () => changed(), { once: true });
            location.hash = fragment;
        })"""
        self.page.evaluate(change, fragment)
        self.settle()

    def reloaded(self) -> "Screen":
        self.page.reload()
        return Screen(self.page, *self._place)

    def work(self) -> tuple[Any, list[str | None]]:
        """What a link must carry: the nodes' places, the count, the chips and the open tab."""
        rounded = "[n.position('x'), n.position('y')].map((pixels) => pixels.toFixed(1))"
        places = self.ask(f"cy.nodes().map((n) => [n.data('label'), {rounded}])")
        texts = [self.root.locator(part).text_content() for part in (".mv-tally", ".mv-chips", ".mv-pane")]
        return places, [*texts, self.root.locator(".mv-pane").get_attribute("data-tab")]

    def background(self) -> str:
        """The colour of the window's corner."""
        return self.colour_at(1, 1)

    def colour_at(self, x: float, y: float) -> str:
        picture = self.page.screenshot(clip={"x": int(x), "y": int(y), "width": 1, "height": 1})
        return f"#{Image.open(BytesIO(picture)).convert('RGB').tobytes().hex()}"
