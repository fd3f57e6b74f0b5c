"""What people paste from a console, a document or a script: read rightly, or refused by its name."""

import json
from pathlib import Path

import pytest

from mecviz import MecvizError, load
from mecviz.formats.source import Upload

CASES = [
    json.loads(line) for line in (Path(__file__).parent / "pasted.jsonl").read_text("utf-8").splitlines()
]
DAG = load("soil -> crop -> profit; soil -> weed")
CPDAG = load("moon -- tide -> flood <- storm")


def pasted(text, **options):
    return load(Upload("", text.encode()), **options)


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
@pytest.mark.parametrize("how", ["file", "pasted", "string"])
def test_the_corpus(case, how, tmp_path):
    def source(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return {"file": tmp_path / name, "pasted": Upload("", text.encode()), "string": text.strip()}[how]

    def loaded():
        mec = load(source(case["name"], case["text"]), format=case.get("format"))
        return mec.given(source("knowledge.txt", case["knowledge"])) if "knowledge" in case else mec

    if "names" in case or case.get("or_refuse"):
        with pytest.raises(MecvizError) as refusal:
            loaded()
        assert all(word in str(refusal.value) for word in case.get("names", ["Mermaid"]))
    else:
        mec = loaded()
        assert (mec.count(), sorted(mec.nodes)) == (case["count"], case.get("nodes", sorted(mec.nodes)))


PAIRS = "[('soil', 'crop'), ('soil', 'weed'), ('crop', 'profit')]"
OF_THE_DAG = [
    PAIRS,
    PAIRS[1:-1],
    PAIRS.replace("'", '"'),
    PAIRS.replace("'", ""),
    PAIRS.replace("), ", "),\n "),
    "{" + PAIRS[1:-1] + "}",
    f"net.add_edges_from({PAIRS})",
    "G = nx.DiGraph()\nG.add_edges_from([['soil', 'crop'], ['soil', 'weed']])\nG.add_edge('crop', 'profit')",
    "G.add_weighted_edges_from([('soil', 'crop', 0.5), ('soil', 'weed', 1.5), ('crop', 'profit', 2.0)])",
    'cg <- caugi::caugi(\n  soil %-->% crop + weed,\n  "crop" %-->% profit, class = "DAG"\n)',
    'matrix(c("soil", "soil", "crop", "crop", "weed", "profit"), ncol = 2)',
    "soil ⇒ crop ⟹ profit; weed ⇐ soil",
    f"({PAIRS[1:-1]})",
    f"edges = {PAIRS}",
    f"{PAIRS}.",
    f'"{PAIRS}"',
    f"G = nx.DiGraph({PAIRS})",
    f"model = DiscreteBayesianNetwork({PAIRS})",
    f"OutEdgeView({PAIRS})",
    "[['soil', 'crop'], ['soil', 'weed'], ['crop', 'profit']]",
    "[soil, crop]\n[soil, weed]\n[crop, profit]",
    "array([['soil', 'crop'],\n       ['soil', 'weed'],\n       ['crop', 'profit']], dtype='<U6')",
    "[['soil' 'crop']\n ['soil' 'weed']\n ['crop' 'profit']]",
    "[(np.str_('soil'), np.str_('crop')), (np.str_('soil'), np.str_('weed')), ('crop', 'profit')]",
    "[('soil', 'crop', {}), ('soil', 'weed', {'weight': 2}), ('crop', 'profit', {'color': 'red'})]",
    "[('soil', 'crop', 0.5), ('soil', 'weed', -1e-03), ('crop', 'profit', 2.0), ('weed', 'crop', 0.0)]",
    'rbind(c("soil", "crop"), c("soil", "weed"), c("crop", "profit"))',
    "[soil][crop|soil][weed|soil][profit|crop]",
    '[1] "[soil][crop|soil][weed|soil][profit|crop]"',
    "g <- bnlearn::model2network('[soil][crop|soil][weed|soil][profit|crop]')",
    "\n  Random/Generated Bayesian network\n\n  model:\n   [soil][crop|soil]\n   [weed|soil][profit|crop] \n"
    "  nodes:                                 4 \n  arcs:                                  3 \n",
    "library(dagitty)\ng <- dagitty('dag { soil -> {crop weed} crop -> profit }')\nplot(g)",
    'dagitty("soil -> crop soil -> weed crop -> profit")',
    "crop + weed ~ soil; profit ~ 1 + crop",
    "model <- '\n  # paths\n  crop ~ 0.5*soil\n  weed ~ soil + 0*crop\n  profit ~\n crop\n crop ~~ crop\n'",
    'dag <- dagify(crop ~ soil, weed ~ soil,\n  profit ~ crop, exposure = "soil", labels = c(soil = "A, b"))',
    'c("crop ~ soil", "weed ~ soil", "profit ~ crop")',
    "soil → crop.\nsoil → weed.\ncrop → profit.",
    "soil➔crop; weed\uf0dfsoil; crop🡪profit。",
    "# A tibble: 3 × 2\n  from  to    \n  <chr> <chr> \n1 soil  crop  \n2 soil  weed  \n3 crop  profit",
    "   from      to\n0  soil    crop\n1  soil    weed\n2  crop  profit\n3  weed     NaN"
    "\n\n[4 rows x 2 columns]",
    "  from     to\n1 soil   crop\n2 soil   weed\n3 crop profit\n4 weed   <NA>",
    '     from   to      \n[1,] "soil" "crop"  \n[2,] "soil" "weed"  \n[3,] "crop" "profit"\n[4,] "weed" NA',
    "\tfrom\tto\n0\tsoil\tcrop\n1\tsoil\tweed\n2\tcrop\tprofit\n3\tweed\tNone",
    "|    | from   | to     |\n|---:|:-------|:-------|\n|  0 | soil   | crop   |\n|  1 | soil   | weed   |\n"
    "|  2 | crop   | profit |",
    "**From** | **To**\n--- | ---\n`soil` | `crop`\nsoil | weed\ncrop | profit",
    "+------+--------+\n| from | to     |\n+======+========+\n| soil | crop   |\n+------+--------+\n"
    "| soil | weed   |\n| crop | profit |\n+------+--------+",
    "from    to\n------  ------\nsoil    crop\nsoil    weed\ncrop    profit",
    "shape: (3, 2)\n┌──────┬────────┐\n│ from ┆ to     │\n│ ---  ┆ ---    │\n│ str  ┆ str    │\n"
    "╞══════╪════════╡\n│ soil ┆ crop   │\n│ soil ┆ weed   │\n│ crop ┆ profit │\n└──────┴────────┘",
]
STATEMENTS = ["moon --- tide", "tide --> flood", "storm --> flood"]
OF_THE_CPDAG = [
    "\n".join(STATEMENTS),
    repr(STATEMENTS),
    repr(tuple(STATEMENTS)),
    repr("\n".join(STATEMENTS)),
    json.dumps(STATEMENTS, indent=2),
    "{" + json.dumps(STATEMENTS)[1:-1] + "}",
    f"[{', '.join(STATEMENTS)}]",
    f"`{'; '.join(STATEMENTS)}`",
    f"mecviz.load({'; '.join(STATEMENTS)!r})",
    '[1] "moon --- tide"   "tide --> flood" \n[3] "storm --> flood"',
    *(
        "".join(f"{marker.format(i)}{edge}\n" for i, edge in enumerate(STATEMENTS, 1))
        for marker in ["{}) ", "{}.", "- ", "• "]
    ),
    "[{'moon', 'tide'}, ('tide', 'flood'), ('storm', 'flood')]",
    "[('moon', 'tide'), ('tide', 'moon'), ('tide', 'flood'), ('storm', 'flood')]",
    "[('moon', '--', 'tide'), ('flood', '<-', 'tide'), ('storm', 'flood', '->')]",
    "node1,node2,edge_type,p\nmoon,tide,---,1\ntide,flood,-->,1\nstorm,flood,-->,1",
    "      v     w  e  x  y\n1  moon  tide -- NA NA\n2  tide flood -> NA NA\n3 storm flood -> NA NA",
    "      moon tide storm flood\nmoon     -   -1     0     0\ntide    -1    -     0    -1\n"
    "storm    0    0     -    -1\nflood    0    1     1     -",
    "      moon tide\nmoon    NA    3\ntide     3   NA\nstorm    0    0\nflood    0    3\n"
    "      storm flood\nmoon      0     0\ntide      0     2\nstorm    NA     2\nflood     3    NA",
    "moon,tide,storm,flood\n,3,0,0\n3,,0,2\n0,0,,2\n0,3,3,",
    "| | moon | tide | storm | flood |\n|-|-|-|-|-|\n| **moon** | | 3 | 0 | 0 |\n"
    "| **tide** | 3 | | 0 | 2 |\n"
    "| **storm** | 0 | 0 | | 2 |\n| **flood** | 0 | 3 | 3 | |",
    "Adjacency Matrix 'amat' (4 x 4) of type 'cpdag':\n      moon tide storm\nmoon     .    1     .\n"
    "tide     1    .     .\nstorm    .    .     .\nflood    .    1     1\n"
    "      flood\nmoon      .\ntide      .\n"
    "storm     .\nflood     .",
    "caugi(moon %---% tide, c(tide, storm) %-->% flood)",
    "Graph Edges:\n1. moon --- tide\n2. tide --> flood dd nl\n3. flood <-- storm [storm --> flood]:0.9;",
    "pdag { moon -- tide -> flood <- storm }",
    "Graph Nodes:\nmoon;tide;storm;flood\n\nGraph Edges:\n"
    "1. moon --- tide\n2. tide --> flood\n3. storm --> flood",
]


def prefixed(prefix, text):
    return "\n".join(prefix + line for line in text.split("\n"))


WRAPPERS = {
    "bare": lambda text: text,
    "R's prompt": lambda text: f"> fit <- learn(data,\n+   alpha = 0.01)\n> show(fit)\n{text}\n> ",
    "Python's prompt": lambda text: f">>> result\n{text}\n>>>",
    "IPython": lambda text: f"In [7]: result\nOut[7]: \n{text}",
    "knitr": lambda text: prefixed("## ", text),
    "reprex": lambda text: "show(fit)\n" + prefixed("#> ", text),
    "fence": lambda text: f"```{{r}}\n{text}\n```",
    "in colour": lambda text: f"\x1b[1;32m{text}\x1b[0m",
    "quotation": lambda text: prefixed("> ", text),
    "indented, from Windows": lambda text: prefixed("    ", text).replace("\n", "\r\n"),
}


@pytest.mark.parametrize("wrap", WRAPPERS.values(), ids=WRAPPERS)
@pytest.mark.filterwarnings("error")
def test_one_graph_in_every_form_and_wrapper(wrap):
    def outcome(text):
        try:
            return pasted(wrap(text))
        except MecvizError as refusal:
            return refusal

    expected = dict.fromkeys(OF_THE_DAG, DAG) | dict.fromkeys(OF_THE_CPDAG, CPDAG)
    assert {text: got for text, mec in expected.items() if (got := outcome(text)) != mec} == {}


@pytest.mark.parametrize(
    "text",
    [
        "EdgeView([('a', 'b'), ('c', 'b')])",
        "nx.Graph([('a', 'b'), ('c', 'b')])",
        "G = nx.Graph()\nG.add_edges_from([('a', 'b'), ('c', 'b')])",
        "skeleton.add_edges_from([('a', 'b'), ('c', 'b')])",
        ">>> pdag.undirected_edges\n{('a', 'b'), ('c', 'b')}",
        "{frozenset({'a', 'b'}), frozenset({'c', 'b'})}",
    ],
)
def test_pairs_that_are_called_undirected(text):
    assert pasted(text) == load("a -- b -- c")


@pytest.mark.parametrize(
    "name",
    ["f(x)", "f(g(x))", "$a_1$", r"$\nu^2$", "education-num", "x'", "Crohn's", "Ca2+", "x[1]", "p44/42",
     "Weight..kg.", "%fat", "Größe", "आयु", "🌧", "P(a|b)", "_id", r"\alpha", "sex=male"],
)  # fmt: skip
def test_odd_names_that_are_names(name):
    assert pasted(f"{name} -> y\nz -> {name}").nodes == (name, "y", "z")


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("x -> f(x) -> y[1] -> y[2]", ["x", "f(x)", "y[1]", "y[2]"]),
        ("Y(0) --> Y(1)", ["Y(0)", "Y(1)"]),
        ('"C#" -> C -> "C."', ["C#", "C", "C."]),
        ("Inc. -> a; b -> Inc.", ["Inc.", "a", "b"]),
        ('x <- "blood pressure"', ["x", "blood pressure"]),
        ('"a -> b"; "...";', ["a -> b", "..."]),
        ("## a title\na -> b\n## and more", ["a", "b"]),
        ("f(x); g(x)", ["f(x)", "g(x)"]),
        ("[blood pressure][heart rate]", ["blood pressure", "heart rate"]),
        ("(a, b)", ["a", "b"]),
        ("[[0, 1], [1, 2]]", ["0", "1", "2"]),
        ("`a + b` ~ c", ["a + b", "c"]),
        ("from,to\n1,3.0\n3,2.0\n4,", ["1", "3", "2", "4"]),
    ],
)
def test_nodes(text, nodes):
    assert list(pasted(text).nodes) == nodes


REFUSED = {
    "cut short": [
        "[[0 1 0 ... 0 0 0]\n [1 0 1 ... 0 0 0]\n ...\n [0 0 0 ... 0 1 0]]",
        "[('a', 'b'), ('b', 'c'), ...]",
        "   from  to\n0     a   b\n..  ...  ..\n99    y   z",
        "  from             to\n0    a  a_long_nam...",
        "# A tibble: 9 × 2\n  from  to\n  <chr> <chr>\n1 a     b\n# ℹ 8 more rows",
        "# A tibble: 1 × 3\n  from  to\n  <chr> <chr>\n1 a     b\n# … with 1 more variable: type <chr>",
        "  from to\n1    a  b\n [ reached 'max' / getOption(\"max.print\") -- omitted 5 rows ]",
        "     from to\n  1:    a  b\n ---        \n101:    y  z",
        "from,to\na,b\n...",
        "a -> b\n…\ny -> z",
        "a -> b, b -> c...",
        "Graph Nodes:\na;b;c\nGraph Edges:\n1. a --> b\n...",
    ],
    "not closed": ["[('a', 'b'), ('b', 'c')", "array([[0, 1], [1, 0]"],
    "no arrow that is read": ["a⇝b; b⇝c", "a─▶b", "a\ue000b", "a -> b\u200e; b -> c", "a＞b", "a⇢b"],
    "stray": [
        "a -> b), c -> b",
        "$a -> b$",
        "a -> [b, c]",
        "a-->|yes|b",
        "a->b|b->c",
        "edge(a,b)",
        "a-+b, c-+b",
        "*a* -> b",
    ],
    "spelled as a code": [r"a -> b\nb -> c", r"$a\rightarrow$b", "a -&gt; b", "a&rarr;b"],
    "a sign, not a name": ["a -/-> b", "a -> ?"],
    "belongs in a formula": ["a -> b; c~b"],
    "differ only": ["a -> b; c -> b:", "(a) -> b; c -> a", "a -> b:0.5; c -> b:0.2", "a -> X.1.\nc -> X.1"],
    "Mermaid": [
        "graph TD\n a --> b",
        "flowchart LR; a --> b",
        "a(Rain) --> b\nc --> a",
        "```mermaid\ngraph LR\na-->b\n```",
    ],
    "neither an edge nor": [
        "a:b; b:c",
        "y=a+b",
        "P(a)P(b|a)",
        "a -> b; c=b",
        '"a -> b"; "b -> c"',
        "Edges:\na -> b",
    ],
    "lines of one graph": ["G.add_edge('a', 'b')\nH.add_edge('b', 'c')"],
    "two names of one word each": ["Graph Edges:\n1. a --> blood pressure", "Graph Edges:\n1. a b --> c"],
    "has attributes": ["a -> b[dir=none]"],
    "lists “b” twice": ["[a][b|a][c][b|c]"],
    "is no edge mark": ["from,to,type\na,b,<=>"],
    "address of a Python object": ["<pgmpy.base.PDAG.PDAG object at 0x7f00>"],
    "a column for each node": [
        ",a,b,c,group\na,0,1,0,x\nb,1,0,1,x\nc,0,1,0,y",
        "a,b,c,name\n0,1,0,a\n1,0,1,b\n0,1,0,c",
        "a,b,c,total\n0,1,0,1\n1,0,1,2\n0,1,0,1",
    ],
    "an empty cell is no number": [",a,b,c\na,0,1,\nb,1,0,1\nc,0,1,0"],
    "HTML.* CSV": ['<table border="1">\n<tr><td>0</td></tr></table>'],
    "SciPy.* toarray": ["<Compressed Sparse Row sparse array of dtype 'int64'\n\twith 4 stored elements>"],
    "listed twice": ["a,b;b,c"],
    "cannot read “-0.5-> b”": ["a -0.5-> b"],
    "cannot read “-.-> b”": ["a -.-> b"],
    "Pairs are edges only under a header": ["1 2\n0 2\n3 0", "1 2\n2 3\n3 4"],
    "not recognised as a graph. These forms are": [
        "a b\nb c",
        "from a to b\nfrom b to c",
        "0 1 0.5\n1 2 0.2",
        "a,->,b\nb,->,c",
        "a,b,directed\nb,c,directed\nc,d,directed",
        '     [,1] [,2]\n[1,] "a"  "b" \n[2,] "b"  "c" ',
        "node1,node2\na,b\nb,c",
        "n1,mark,n2\na,->,b\nb,maybe,c\nc,->,d",
    ],
    "is no edge such as": [
        "['a', 'b', 'c']",
        "a <- c(b, d)",
        "[('a', ('b', 'c'))]",
        "[('a --> b', 0.5)]",
        "[[('a', 'b'), ('b', 'c')], [('c', 'd'), ('d', 'e')]]",
        "[('a', 'b', 0), ('b', 'c', 0)]",
        "[[0, 1, 2, 3], [1, 2, 3, 4]]",
    ],
    "Dicts are not read": ["{'a': ['b'], 'b': []}", "[{'from': 'a', 'to': 'b'}]"],
    "in this list": ["zip([1, 2], [2, 3])", "[('a', 'b')] + [('c', 'b')]"],
    "is no name": ["[a -> b][b -> c]", "[a:b][b:c]", "[Edge(a, b), Edge(b, c)]"],
    "one command": [
        "> directed.arcs(g)\n  from to\n1 a b\n> undirected.arcs(g)\n  from to\n1 c d",
        "> a -> b\nb -> c",
    ],
    "save the table as CSV": ["  from to type\n0    a  b     \n1    b  c     "],
    "not a variable's name": ["y ~ a*b", "y ~ log(x)", "y ~ .", "y ~ a - b", "y ~ a +"],
    "outside a CPDAG: a <-> b": ["a ~~ b", "dagify(y ~ a, a ~ ~b)"],
    "outside a CPDAG: X1 o-> X2": ["0 2 0\n1 0 2\n0 3 0"],
    "knowledge, not a graph": ["from,to,type\na,b,forbidden", "from,to,forbidden\na,b,TRUE"],
    "XMLBIF.* BIF": [
        '<?xml version="1.0"?>\n<!DOCTYPE BIF [\n<!ELEMENT BIF ( NETWORK )*>\n]>\n<BIF VERSION="0.3">'
    ],
    "GEXF.* GraphML": [
        '<?xml version="1.0"?><!-- a <b> --><gexf xmlns="http://gexf.net/1.3"><graph/></gexf>'
    ],
    r"\.dsc.* BIF": ['belief network "unknown"\nnode a {\n}'],
    r"Pajek's \.net": ['*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2'],
    "whether its edges are arrows": ['{"nodes": [{"id": "a"}], "links": []}'],
    "joins “0” and “1”": [
        '{"directed": true, "nodes": [{"id": "a"}], "links": [{"source": 0, "target": 1}]}'
    ],
}


@pytest.mark.parametrize(("cause", "text"), [(cause, text) for cause in REFUSED for text in REFUSED[cause]])
def test_the_rest_is_refused_by_its_name(cause, text):
    with pytest.raises(MecvizError, match=cause):
        pasted(text)


@pytest.mark.parametrize(
    ("text", "advised"), [("blood pressure -> x", True), ("Bayesian network learned", False)]
)
def test_advice_on_quoting_is_for_typed_text(text, advised):
    with pytest.raises(MecvizError) as refusal:
        pasted(text)
    assert ("in quotes" in str(refusal.value)) == advised


def test_a_named_format_must_fit_the_print():
    assert pasted(PAIRS, format="csv") == DAG
    with pytest.raises(MecvizError, match="holds a list of pairs"):
        pasted(PAIRS, format="text")


def test_a_line_keeps_its_number_under_a_wrapper():
    with pytest.raises(MecvizError, match="Line 4: a name is missing"):
        pasted("> cat(edges)\n1. a -> b\n\n2. b ->")
