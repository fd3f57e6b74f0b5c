"""Each worker starts a browser and each server at most once, and all workers share one build of the site."""

import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from mecviz.document.saved.link import VERSION
from scripts.chromium import launch
from scripts.front_end import Screen, run_cell, serve, serve_folder

CHECKOUT = Path(__file__).parents[2]
WINDOW = {"width": 1366, "height": 768}
SITE_PATH = "a class/week-3"


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    (home / "mecviz-notebooks").mkdir()
    (home / "mecviz-notebooks" / "random.py").write_text("raise SystemExit('homework')")  # which must not run
    with serve(home) as server:
        yield server


@pytest.fixture
def page(browser, request):
    page = browser.new_page(viewport=WINDOW, has_touch="touch" in request.node.name)
    yield page
    page.close()


@pytest.fixture
def explore(lab, page):
    """Opens a notebook of these cells in JupyterLab, and runs the first."""

    def opened(first, *others, front_end="lab"):
        lab.open(page, lab.notebook(f"import mecviz\n{first}", *others), front_end)
        run_cell(page)
        return Screen(page)

    yield opened
    page.goto("about:blank")
    lab.stop_kernels()


@pytest.fixture(scope="package")
def app(tmp_path_factory):
    """The server of `mecviz app coffee`."""
    with serve(tmp_path_factory.mktemp("app"), "app", "coffee") as server:
        yield server


@pytest.fixture(scope="package")
def site_folder(tmp_path_factory):
    """What `mecviz site DIR coffee` writes, when it is run from a wheel's installation."""
    run_folder = tmp_path_factory.getbasetemp()
    home = (run_folder.parent if "PYTEST_XDIST_WORKER" in os.environ else run_folder) / "site-for-all"
    packages, folder = home / "packages", home / SITE_PATH
    with FileLock(home.with_suffix(".lock")):
        if not folder.exists():
            install = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--target", packages]
            subprocess.run([sys.executable, "-m", "pip", *install, CHECKOUT], check=True, capture_output=True)
            command = [sys.executable, packages / "bin/mecviz", "site", folder, "coffee"]
            subprocess.run(command, cwd=home, env=os.environ | {"PYTHONPATH": str(packages)}, check=True)
    return folder


@pytest.fixture(scope="package")
def site(site_folder):
    """The site's address, on a host that knows few types, and under a path."""
    with serve_folder(site_folder.parents[1]) as root:
        yield f"{root}{SITE_PATH}/"


@pytest.fixture(params=["site", "app"])
def address(request):
    """That of the site, and then that of the app."""
    host = request.getfixturevalue(request.param)
    return host if request.param == "site" else host.address


class Visitors:
    """Opens addresses, each in a fresh context, and notes script errors and requests to other hosts."""

    def __init__(self, browser):
        self.browser, self.contexts, self.errors, self.requested = browser, [], [], []

    def page(self, **options):
        context = self.browser.new_context(**{"viewport": WINDOW} | options)
        self.contexts.append(context)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.on("request", lambda request: self.requested.append(request.url))
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(error))
        return page

    def __call__(self, address, prepare=None, **options):
        page = self.page(**options)
        if prepare:
            prepare(page)
        page.goto(address)
        return Screen(page)

    def check(self):
        errors, self.errors = self.errors, []
        requested, self.requested = self.requested, []
        assert not errors
        on_the_web = (url for url in requested if url.startswith(("http:", "https:")))
        elsewhere = [url for url in on_the_web if urlsplit(url).hostname not in ("127.0.0.1", "localhost")]
        # Voilà's own page asks for icons, and under a Jupyter server for MathJax too.
        assert [url for url in elsewhere if "fontawesome" not in url and "/mathjax/" not in url] == []

    def close(self):
        for context in self.contexts:
            context.close()
        self.check()


@pytest.fixture
def visit(browser):
    """`visit(address)` gives the Screen of a new visitor, which costs a start of Python."""
    visitors = Visitors(browser)
    yield visitors
    visitors.close()


@pytest.fixture(scope="package")
def lasting_visit(browser):
    """As `visit`, for pages that outlast a test."""
    visitors = Visitors(browser)
    yield visitors
    visitors.close()


@pytest.fixture(scope="package")
def open_pages():
    return {}


@pytest.fixture
def revisit(lasting_visit, open_pages):
    """`revisit(address, fragment)` follows a link in a page that stays open, so Python starts only once.

    Earlier tests' work is in its history, and the site may have fetched its libraries. `visit` has neither.
    """

    def followed(address, fragment=f"v={VERSION}&tab=why&example=coffee"):
        if address not in open_pages:
            open_pages[address] = lasting_visit(address).page
        page = open_pages[address]
        page.evaluate("document.querySelector('dialog[open]')?.close()")
        screen = Screen(page)
        screen.follow(f"v={VERSION}&example=paper-2")  # no column is one of its nodes, so uploaded data goes
        screen.follow(fragment)
        return screen

    yield followed
    lasting_visit.check()
