import pytest
from playwright.sync_api import sync_playwright

from scripts.chromium import launch
from scripts.front_end import Screen, run_cell, serve


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def lab(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def page(browser, request):
    page = browser.new_page(viewport={"width": 1366, "height": 768}, has_touch="touch" in request.node.name)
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
