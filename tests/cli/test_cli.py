import shutil
import subprocess
import sys
import zipfile
from itertools import combinations
from math import factorial
from pathlib import Path

import pytest

from mecviz.cli import main
from mecviz.cli.serving import copy_notebooks
from mecviz.text import digits

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        (["a -- b -- c"], 3),
        (["sachs"], 336),
        (["paper-2", "-k", "1 -> 2", "-k", "3 -> 6"], 32),
        (["paper-2", "-k", "1 -> 3; 5 -> 3"], 0),
        (["a -- b -- c", "-k", "b < a c"], 1),
    ],
)
def test_count_prints_the_integer_alone(arguments, count, capsys):
    assert main(["count", *arguments]) == 0
    assert capsys.readouterr() == (f"{count}\n", "")


@pytest.mark.slow
def test_count_prints_more_digits_than_str_will(tmp_path, capsys):
    cliques = (combinations(range(start, start + 100), 2) for start in range(1, 3000, 100))
    pairs = [f"{u} {v}" for clique in cliques for u, v in clique]
    (tmp_path / "cliques.gr").write_text("\n".join([f"3000 {len(pairs)}", *pairs]))
    assert main(["count", str(tmp_path / "cliques.gr")]) == 0
    assert capsys.readouterr().out == digits(factorial(100) ** 30) + "\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["count", "a -- b -- c -- d -- a"], "chordless cycle"),
        (["count", "a -- a"], "self-loop"),
        (["count", "missing.csv"], "missing.csv"),
        (["count", "a -- b", "-k", "a -> z"], "'z'"),
        (["count", "a -- b; c", "-k", "a -> c"], "no edge between a and c"),
        (["app", "missing.csv"], "missing.csv"),
    ],
)
def test_errors_go_to_stderr(arguments, cause, capsys):
    assert main(arguments) == 1
    out, err = capsys.readouterr()
    assert out == "" and cause in err


def test_plan_prints_every_experiment(capsys):
    assert main(["plan", "a -- b -- c", "--cost", "b=2.5"]) == 0
    printed = capsys.readouterr().out
    assert "They cost 2." in printed and "do(a)" in printed and "do(c)" in printed
    assert main(["plan", "; ".join(f"a{i} -- b{i}" for i in range(30))]) == 0
    assert capsys.readouterr().out.count("do(") == 30
    assert main(["plan", "sachs", "--spend", "2", "--together"]) == 0
    assert "5.57 of 8.39 bits" in capsys.readouterr().out
    assert main(["plan", "a -- b", "--exclude", "a", "--exclude", "b"]) == 1
    assert "No plan is sure" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["plan", "a -- b", "--cost", "a"])
    assert "such as PKA=2.5" in capsys.readouterr().err


def test_learn_prints_a_graph_that_count_reads(tmp_path, capsys):
    (tmp_path / "data.csv").write_text("a,b\n" + "".join(f"{i % 7},{i % 7 + i % 3}\n" for i in range(30)))
    assert main(["learn", str(tmp_path / "data.csv")]) == 0
    assert main(["count", capsys.readouterr().out]) == 0
    assert capsys.readouterr().out == "2\n"


def test_notebooks_are_never_copied_over_edits(tmp_path):
    copy_notebooks(tmp_path)
    (tmp_path / "00-start.ipynb").write_text("mine")
    (tmp_path / "01-equivalence.ipynb").unlink()
    copy_notebooks(tmp_path)
    assert (tmp_path / "00-start.ipynb").read_text() == "mine" and (
        tmp_path / "01-equivalence.ipynb"
    ).exists()


@pytest.mark.slow
def test_the_wheel_works_outside_the_checkout(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "mecviz-notebooks", "dist")
    )
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", source], check=True, capture_output=True)
    (wheel,) = (source / "dist").glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    code = """
import pathlib, mecviz, mecviz.cli
mecviz.cli.serving.copy_notebooks(pathlib.Path("copies"))
print(pathlib.Path(mecviz.__file__).parents[1].name, mecviz.explore(mecviz.example("sachs")).mec.count())
"""
    result = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path / "site", check=True, capture_output=True
    )
    assert result.stdout.split() == [b"site", b"336"]
    copies = {path.name for path in (tmp_path / "site" / "copies").iterdir()}
    assert copies == {path.name for path in (ROOT / "notebooks").glob("*.ipynb")}
