"""The code in the README, the manual, the docstrings and the notebooks runs."""

import doctest
import importlib
import re
from pathlib import Path

import pytest

import mecviz

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "mecviz").rglob("*.py"))
    if re.search(r"^ *>>> ", path.read_text(encoding="utf-8"), re.MULTILINE)
]


def blocks(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_code_runs_and_prints_what_it_says(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(blocks(page))
    exec(code, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE)


@pytest.mark.parametrize("page", PAGES + NOTEBOOKS, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([\w./-]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("documented", [mecviz, mecviz.MEC, mecviz.load, mecviz.example])
def test_the_first_names_have_an_example(documented):
    assert doctest.DocTestParser().get_examples(documented.__doc__)


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_docstring_examples(name, tmp_path, monkeypatch):
    """An example may use `mecviz`, its public names and those of its own module with no import."""
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(name)
    public = {name: getattr(mecviz, name) for name in mecviz.__all__}
    failed, attempted = doctest.testmod(module, globs={"mecviz": mecviz, **public, **vars(module)})
    assert attempted and not failed


@pytest.fixture(scope="module")
def kernel():
    """One for all the notebooks, since starting it takes longer than most of them do."""
    from jupyter_client import AsyncKernelManager
    from jupyter_core.utils import run_sync

    manager = AsyncKernelManager()
    run_sync(manager.start_kernel)(extra_arguments=["--HistoryManager.hist_file=:memory:"])
    yield manager
    run_sync(manager.shutdown_kernel)(now=True)


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook_runs_and_has_a_picture_for_each_widget(path, tmp_path, kernel):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(path, 4)
    explorers = [
        cell for cell in notebook.cells if cell.cell_type == "code" and "mecviz.explore(" in cell.source
    ]
    assert explorers and path.stat().st_size < 150_000
    assert path.name == "app.ipynb" or all("image/png" in cell.outputs[-1].data for cell in explorers)
    afresh = f"import os\nos.chdir({str(tmp_path)!r})\n%reset -f"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(afresh))
    client = NotebookClient(notebook, km=kernel, timeout=120, store_widget_state=False)
    try:
        client.execute()
    finally:
        client.kc.stop_channels()
    assert all("application/vnd.jupyter.widget-view+json" in cell.outputs[-1].data for cell in explorers)
