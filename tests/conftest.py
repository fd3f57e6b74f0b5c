import gc
import os
from collections import Counter
from pathlib import Path

import pytest

BROWSER_TESTS = Path(__file__).with_name("browser")

# Each core has a worker already, and idle BLAS threads spin. This must come before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes over half a second, so `make quick` leaves it out")


@pytest.hookimpl(tryfirst=True)  # before `-m` picks
def pytest_collection_modifyitems(items):
    """Browser tests are all slow. Long files go first, so that the workers finish together."""
    in_browser = {item.path for item in items if item.path.is_relative_to(BROWSER_TESTS)}
    for item in items:
        if item.path in in_browser:
            item.add_marker("slow")
    slow_tests = Counter(item.path for item in items if item.get_closest_marker("slow"))
    items.sort(key=lambda item: (item.path not in in_browser, -slow_tests[item.path]))


def pytest_collection_finish():
    gc.freeze()  # or every full collection would walk all that the tests have imported


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr("mecviz.app.runtime.driver.HEAD_START", 0)


@pytest.fixture(scope="module")
def kept_notebook(browser, lab):
    from browser.kept_notebook import KeptNotebook  # only browser tests should pay for importing Playwright

    page = browser.new_page()
    yield KeptNotebook(lab, page)
    page.close()
    lab.stop_kernels()


@pytest.fixture
def show(kept_notebook):
    """For browser tests: as `explore`, but in a page and a kernel that the file's tests share."""
    return kept_notebook.show
