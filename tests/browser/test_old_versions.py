"""The explorer on Colab's pins, and on the lowest versions that pyproject.toml allows.

uv builds each environment from the package index. It is kept in .pytest_cache until pyproject.toml changes.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

import mecviz
from scripts.front_end import Screen, run_cell, serve

CHECKOUT = Path(__file__).parents[2]
TOUR = CHECKOUT / "tests/jupyter/tour.py"
DEPENDENCIES = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
BESIDES = [
    "jupyterlab_widgets<3",  # which ipywidgets 7.7 needs, as docs/teaching.md says
    "polars",  # so that narwhals has a frame to read
]


def lowest(dependency):
    """Pinned exactly: a resolver would step over a bound that cannot be installed."""
    requirement = Requirement(dependency)
    (bound,) = (limit.version for limit in requirement.specifier if limit.operator in (">=", "=="))
    return f"{requirement.name}=={bound}"


PINS = {
    "colab": ["traitlets==5.7.1", "ipywidgets==7.7.1", *BESIDES],
    "lowest": [*map(lowest, DEPENDENCIES), *BESIDES],
}


def uv(*arguments):
    result = subprocess.run([sys.executable, "-m", "uv", *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.fixture(params=PINS)
def command(request):
    """The `mecviz` command of an environment with these pins."""
    pins, folder = PINS[request.param], request.config.cache.mkdir(f"environment-{request.param}")
    record, wanted = folder / "made-from.txt", "\n".join([sys.version, str(CHECKOUT), *DEPENDENCIES, *pins])
    if not record.exists() or record.read_text("utf-8") != wanted:
        uv("venv", "--clear", "--python", sys.executable, folder / "venv")
        uv("pip", "install", "--python", folder / "venv", "--editable", CHECKOUT, *pins)
        record.write_text(wanted, "utf-8")
    return str(folder / "venv/bin/mecviz")


def test_the_explorer_opens_and_is_driven(command, page, tmp_path):
    with serve(tmp_path, program=command) as server:
        server.open(page, server.notebook("import mecviz\nmecviz.explore()", f"%run '{TOUR}'"))
        run_cell(page)
        screen = Screen(page)
        screen.tap("3", "6")
        expect(screen.count).to_have_text("64")
        expect(screen.plot.locator("svg")).to_contain_text("3 → 6")
        screen.tab("Open / save")
        assert mecviz.load(screen.download()).count() == 64
        run_cell(page, 1)
        assert page.locator(".jp-OutputArea").nth(1).inner_text().strip().endswith("The tour is over.")

        page.goto(server.url("voila/render/app.ipynb"))
        screen = Screen(page)
        screen.press("Skip to the explorer")
        screen.tap("1", "2")
        expect(screen.count).to_have_text("52")
