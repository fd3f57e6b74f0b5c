"""Damaged text loads or raises MecvizError, and nothing else."""

import random

import pytest

from mecviz import MecvizError, load
from mecviz.formats.exporting import EXPORTS
from mecviz.formats.loading import FORMATS
from mecviz.formats.source import Upload

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # damage that still loads is often warned of

MEC = load('pdag { a [pos="1,2"] a -- b -- c -- a; b -> y <- x }').given("a -> b")
GRAPHS = {format: MEC.export(format) for format in EXPORTS if format in FORMATS} | {
    "causal-learn": "0 -1 0\n-1 0 -1\n0 1 0\n",
    "bif": "network n {}\nvariable a {}\nvariable b {}\nprobability (a) {}\nprobability (b | a) {}\n",
    "bnlearn": "[a][b|a][c|a:b]",
    "formula": "y ~ a + 0.5*b\nb ~ `a`\n",
    "gml": 'graph [ directed 1 node [ id 0 label "a" ] node [ id 1 ] edge [ source 0 target 1 ] ]',
    "gr": "3 2\n1 2\n2 3\n",
}
PRINTS = [
    'matrix(c(0, 1L, 1, 0), nrow = 2, byrow = T, dimnames = list(NULL, c("a", "b")))',
    "caugi(a %-->% b + c, c(d, 'e') %---% f, class = 'PDAG')",
    "G = nx.DiGraph()\nG.add_edges_from([('a', 'b')])\nG.add_edge('b', 'c')",
    "from,to\n# a, b\nc,d # e\n",
    ">>> G.edges\nOutEdgeView([('a', 'b', {'weight': 1.5}), {'b', 'c'}])",
    "##   a b\n## a - 1\n## b 1 -\n## c 0 1\n##   c\n## a 0\n## b 1\n## c -",
    '     from to  weight\n[1,] "a"  "b" 1\n[2,] "b"  NA  NA',
    "| n1 | mark | n2 |\n|---|---|---|\n| a | -> | b |",
    '{"directed": true, "nodes": [{"id": "a"}, {"id": 1}], "links": [{"source": "a", "target": 1}]}',
    '{"nodes": [{"name": "a"}, {"name": "b"}], "edgesSet": [{"node1": {"name": "a"}, '
    '"node2": {"name": "b"}, "endpoint1": "TAIL", "endpoint2": {"ordinal": 1}}]}',
]
KNOWLEDGE = {
    "typed": 'a -> b; "b" !-> c\na b < c < y # tiers\n',
    "table": "from,to,type\na,b,->\nb,c,--\n",
    "flags": "from,to,forbidden\na,b,TRUE\nb,c,\n",
    "tetrad": "/knowledge\naddtemporal\n1* a\n2- b *\nforbiddirect\na c\nrequiredgroup\na b\nc\n",
}
PIECES = [
    *"\n\r\t ,;:\"'\\#{}[]()<>|=-*&.0129abo\x00\x85é²→",
    "->",
    "--",
    "1e999",
    "9" * 5000,
    "subgraph",
    "/*",
]


def damaged(text, seed):
    random_ = random.Random(seed)
    texts = {}  # without repeats, of which a short text has many
    for _ in range(600):
        changed = text
        for _ in range(random_.randint(1, 3)):
            start = random_.randrange(len(changed) + 1)
            copied = text[random_.randrange(len(text)) :][: random_.randrange(20)]
            piece = random_.choice(["", copied, random_.choice(PIECES)])
            changed = changed[:start] + piece + changed[start + random_.choice([0, 1, 1, 5, 1000]) :]
        texts[changed] = None
    return [Upload("", changed.encode()) for changed in texts]


def outcome(action, *arguments, **options):
    try:
        action(*arguments, **options).count()
    except MecvizError:
        return "refused"
    return "loaded"


@pytest.mark.parametrize("format", GRAPHS)
def test_graphs(format):
    uploads = damaged(GRAPHS[format], format)
    outcomes = {outcome(load, upload, format=named) for upload in uploads for named in (None, format)}
    assert outcomes == {"loaded", "refused"}


@pytest.mark.parametrize("text", PRINTS)
def test_prints(text):
    assert {outcome(load, upload) for upload in damaged(text, text)} == {"loaded", "refused"}


@pytest.mark.parametrize("kind", KNOWLEDGE)
def test_knowledge(kind):
    assert {outcome(MEC.given, upload) for upload in damaged(KNOWLEDGE[kind], kind)} == {"loaded", "refused"}
