"""All that `mecviz.__all__` leads to explains itself."""

import inspect
import re
import tomllib
from functools import cached_property
from importlib.resources import files
from pathlib import Path

import pytest

import mecviz
from mecviz.jupyter.explorer import Explorer
from mecviz.public.doubt import Doubt
from mecviz.public.effect import Case, Effect
from mecviz.public.fit import Fit

RESULTS = [Effect, Case, Fit, Doubt, Explorer]  # classes that users get and never construct


def reachable():
    for thing in [*(getattr(mecviz, name) for name in mecviz.__all__), *RESULTS]:
        yield thing.__name__, thing
        for name, member in vars(thing).items() if inspect.isclass(thing) else ():
            if not name.startswith("_") and isinstance(member, type(reachable) | property | cached_property):
                yield f"{thing.__name__}.{name}", member


PUBLIC = dict(reachable())
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}
CALLED = FUNCTIONS | {"MEC": mecviz.MEC}


def section(thing, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^\w[\w ]*\n-+\n|\Z)", inspect.getdoc(thing), re.M | re.S)
    return found[1] if found else ""


def test_everything_has_a_docstring():
    assert [name for name, thing in PUBLIC.items() if not thing.__doc__] == []


@pytest.mark.parametrize("name", CALLED)
def test_each_parameter_is_documented_in_order_and_has_a_type(name):
    parameters = [p for p in inspect.signature(CALLED[name]).parameters.values() if p.name != "self"]
    entries = re.findall(r"^(\S.*?) : \S.*\n {4}\S", section(CALLED[name], "Parameters"), re.M)
    assert [word.lstrip("*") for entry in entries for word in entry.split(", ")] == [
        p.name for p in parameters
    ]
    assert all(parameter.annotation is not parameter.empty for parameter in parameters)


def test_each_result_is_documented():
    giving = (name for name, thing in FUNCTIONS.items() if thing.__annotations__["return"] is not None)
    assert [name for name in giving if not section(FUNCTIONS[name], "Returns")] == []


def test_the_main_ones_have_an_example():
    """tests/test_manual.py runs them."""
    main = "MEC example explore learn load MEC.given MEC.count MEC.effect MEC.fit Effect.valid_in"
    assert [name for name in main.split() if ">>>" not in section(PUBLIC[name], "Examples")] == []


def test_the_package_says_its_version_and_that_it_is_typed():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    assert mecviz.__version__ == project["project"].get("version", mecviz.__version__)
    assert re.fullmatch(r"\d+\.\d+\.\d+", mecviz.__version__)
    assert (files("mecviz") / "py.typed").is_file()
