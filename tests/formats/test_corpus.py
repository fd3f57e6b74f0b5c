"""Files as their authors saved them. They are not part of the repository, and lie beside it if at all."""

import csv
import json
import re

import pytest
from cases import CORPUS

from mecviz import MecvizError, load
from mecviz.formats.tables.matrix import AmbiguousMatrix
from mecviz.public.mec import document_of

FILES = CORPUS / "files"
if not CORPUS.is_dir():
    pytest.skip("the corpus is absent", allow_module_level=True)

with open(FILES / "SOURCES.tsv", encoding="utf-8", newline="") as sources:
    RESULTS = {row["file"]: row["checked_result"] for row in csv.DictReader(sources, delimiter="\t")}
CAUSES = {
    "no extension": "No DAG fits",
    "no extension (non-chordal)": "chordless cycle",
    "directed cycle": "directed cycle",
    "bidirected/circle": "outside a CPDAG",
}


@pytest.mark.parametrize("name", [name for name, result in RESULTS.items() if result])
def test_checked_results(name):
    result = RESULTS[name]
    if result in CAUSES:
        with pytest.raises(MecvizError, match=CAUSES[result]):
            load(FILES / name)
        return
    mec = load(FILES / name)
    counts = [int(number) for number in re.findall(r"\d+", result)]
    assert mec.without(mec.knowledge).count() == counts[-1]
    is_dag = document_of(mec).truth is not None  # a DAG is its own only extension, and loads as its class
    assert (1 if is_dag else mec.count()) == counts[0]


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "positions"),
    [
        ("asia.bif", 8, 8, 0),
        ("dagitty_airbnb.txt", 13, 22, 13),
        ("dot_cause2e_sprinkler.dot", 5, 5, 5),
        ("dot_citcom_vaccine.dot", 5, 3, 0),
    ],
)
def test_drawings_and_networks(name, nodes, edges, positions):
    mec = load(FILES / name)
    assert (len(mec.nodes), len(mec.directed + mec.undirected), len(mec.positions)) == (
        nodes,
        edges,
        positions,
    )


def test_tables():
    with pytest.raises(MecvizError, match="PIP2 → PIP3 → plcg"):
        load(FILES / "arcs_cdt_sachs.csv")
    with pytest.raises(AmbiguousMatrix, match="V1 → V2"):
        load(FILES / "adj_R_nci60.csv")


def test_knowledge():
    sachs = load(FILES / "tetrad_sachs_truth.txt")
    assert sachs.given(FILES / "knowledge_sachs_required.txt").count() == 1
    with pytest.warns(UserWarning, match="cd3_cd28, .* and b2camp"):
        assert sachs.given(FILES / "knowledge_sachs_tiers.txt").count() == 176
    with pytest.warns(UserWarning, match="nat-count"):
        assert sachs.given(FILES / "knowledge_adult.txt").knowledge == ()
    with pytest.warns(UserWarning, match="both directions of .*Chord"):
        assert load(FILES / "tetrad_airfoil_cell12.txt").given(FILES / "knowledge_airfoil.txt").count() == 0


def test_networks_and_small_gr_files():
    cases = map(json.loads, (CORPUS / "counts.jsonl").read_text().splitlines())
    counts = {case["file"]: int(case["count"]) for case in cases if not case["knowledge"]}
    counts = {file: count for file, count in counts.items() if "1024" not in file}
    assert counts
    assert {file: load(CORPUS / file).count() for file in counts} == counts
