"""Measurements are told from graphs and knowledge."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from cases import CORPUS, needs_corpus

from mecviz.formats.measurements.recognising import looks_like_measurements
from mecviz.formats.source import Upload

FRAME = pd.DataFrame(
    np.random.default_rng(0).normal(size=(40, 3)).round(3), columns=["soil", "water", "crop"]
)
CHAIN = pd.DataFrame({"from": range(9), "to": range(1, 10), "weight": 0.5})


def fixture(name):
    text = (Path(__file__).parents[1] / name).read_text(encoding="utf-8")
    return [json.loads(line) for line in text.splitlines()]


def test_measurements():
    mixed = FRAME.assign(sick=["yes", "no"] * 20, site=["a b", "c"] * 20)
    sources = [FRAME, FRAME.to_numpy(), FRAME.to_dict("list"), pl.LazyFrame(FRAME.to_dict("list")), mixed]
    sources += [FRAME.to_csv(), FRAME.to_csv(sep=";", decimal=","), FRAME.to_string(), mixed.to_csv(sep="\t")]
    sources += [FRAME.to_csv(header=False, index=False), (FRAME > 0).astype(int).to_csv(index=False)]
    sources += [mixed.to_csv(index=False), Upload("a.csv", f"Our trial\n\n{FRAME.to_csv()}".encode("utf-16"))]
    sources += [(FRAME > 0).replace({True: "high", False: "low"}).to_csv(index=False)]
    sources += [case["data"] for case in fixture("reported.jsonl") if "estimate" in case and "data" in case]
    assert [source for source in sources if not looks_like_measurements(source)] == []


def test_graphs_and_knowledge():
    wide = pd.DataFrame(np.tri(30, k=-1, dtype=int), *[[f"node{i}" for i in range(30)]] * 2)
    sources = [CHAIN, CHAIN.to_csv(), CHAIN.to_csv(header=False, index=False), CHAIN.to_numpy()]
    sources += [wide, wide.to_numpy(), wide.to_csv(), wide.to_string(line_width=60), FRAME.corr().to_csv()]
    sources += [
        pd.DataFrame({"u": range(9), "mark": "->", "v": range(1, 10)}),
        nx.path_graph(9),
        [(1, 2)] * 9,
    ]
    sources += ["node,tier\na,1\nb,1\nc,2\nd,3\n", "1 a b\n2 c d\n3 e f\n4 g h\n5 i j\n", "1 -> 2\n" * 9]
    sources += [
        "p tw 9 8\n" + "".join(f"{i} {i + 1}\n" for i in range(1, 9)),
        "absent.csv",
        "",
        None,
        {"G": 1},
    ]
    for case in fixture("printed/pasted.jsonl") + fixture("reported.jsonl"):
        texts = [case[key] for key in ("text", "knowledge") if isinstance(case.get(key), str)]
        if "count" in case or "data" in case:
            sources += [Upload(case["name"], text.encode()) for text in texts]
    assert [source for source in sources if looks_like_measurements(source)] == []


@needs_corpus
@pytest.mark.slow
def test_the_corpus():
    paths = [path for folder in ("data", "files", "networks") for path in (CORPUS / folder).rglob("*.*")]
    assert {path for path in paths if looks_like_measurements(path)} == {
        path for path in paths if path.parent.name == "data" and path.suffix in (".csv", ".dta")
    }
