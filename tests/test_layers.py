"""The package's shape: imports point down and form no circle, and private members stay in their file."""

import ast
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import networkx as nx

import mecviz

PACKAGE = Path(mecviz.__file__).parent
LAYERS = [
    ("errors", "text", "pausing"),
    ("graphs",),
    ("counting", "experiments", "effects", "statistics", "learning"),
    ("core",),
    ("formats", "figures", "examples"),
    ("document",),
    ("app",),
    ("public",),
    ("jupyter", "site", "homework", "cli", ""),
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}
WIDGET_LIBRARIES = {"anywidget", "ipycytoscape", "ipywidgets", "traitlets", "IPython"}
MOST_MODULES_IN_A_FOLDER = 13
OF_NAMED_TUPLES = {"_asdict", "_fields", "_make", "_replace"}


@cache
def syntax(module):
    """Every node of its syntax tree."""
    return list(ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))))


def imports():
    """(module, what it imports), inside functions and for type checking too."""
    for module in MODULES:
        for node in syntax(module):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, module
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    yield module, inner if inner in MODULES else node.module


def layer(module):
    return f"{module}.".split(".")[1]


def test_imports_point_down():
    ours = [(module, imported) for module, imported in imports() if imported in MODULES]
    assert [pair for pair in ours if HEIGHT[layer(pair[1])] > HEIGHT[layer(pair[0])]] == []
    assert [part for part in nx.strongly_connected_components(nx.DiGraph(ours)) if len(part) > 1] == []


def test_a_folder_holds_about_a_dozen_modules_at_most():
    sizes = Counter(path.parent for path in MODULES.values() if path.name != "__init__.py")
    assert {folder: size for folder, size in sizes.items() if size > MOST_MODULES_IN_A_FOLDER} == {}


def test_only_the_jupyter_host_imports_a_widget_library():
    users = {layer(module) for module, imported in imports() if imported.split(".")[0] in WIDGET_LIBRARIES}
    assert users == {"jupyter"}


def test_no_file_reaches_into_the_private_members_of_another():
    def private(name):
        return name.startswith("_") and not name.endswith("_") and name not in OF_NAMED_TUPLES

    defined = {
        module: {getattr(node, "name", "") for node in syntax(module) if not isinstance(node, ast.alias)}
        | {
            getattr(node, "attr", None) or node.id
            for node in syntax(module)
            if isinstance(node, ast.Attribute | ast.Name) and isinstance(node.ctx, ast.Store)
        }
        for module in MODULES
    }
    reached = [
        (module, name)
        for module in MODULES
        for node in syntax(module)
        if isinstance(node, ast.Attribute | ast.alias)
        and private(name := getattr(node, "attr", None) or node.name)
        and name not in defined[module]
    ]
    assert reached == [("mecviz.jupyter.explorer", "_notify_trait")]  # of traitlets, in a subclass of its own


def test_counting_loads_no_widgets_and_no_drawing():
    code = "import mecviz, sys; mecviz.example('sachs').given('PKC -> Raf').count(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {*WIDGET_LIBRARIES, "matplotlib", "numpy"}.isdisjoint(loaded.split())


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name for module in MODULES for node in syntax(module) if isinstance(node, ast.ClassDef)
    )
    assert [name for name, times in names.items() if times > 1] == ["Case"]  # and its public face
