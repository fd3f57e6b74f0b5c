import ast
from pathlib import Path

import mecviz

PACKAGE = Path(mecviz.__file__).parent
LAYERS = [
    ("errors", "text", "pausing"),
    ("graphs",),
    ("counting", "experiments", "effects"),
    ("core",),
    ("formats", "examples"),
    ("figures", "session", "files"),
    ("widget", "cli", "__init__"),
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def imports():
    """(file, imported module) for each import at the top level of a file."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((path.relative_to(PACKAGE), prefix + alias.name) for alias in node.names)


def test_imports_point_down():
    for path, module in imports():
        if module.startswith("mecviz."):
            assert HEIGHT[module.split(".")[1]] <= HEIGHT[Path(path.parts[0]).stem], (path, module)


def test_one_adapter_imports_ipycytoscape():
    assert {path.as_posix() for path, module in imports() if module.startswith("ipycy")} == {
        "widget/canvas.py"
    }
