"""Ways to get a class."""

from collections.abc import Iterable

from mecviz.core.diagnosis import InvalidGraph
from mecviz.core.marked import Node
from mecviz.document.learned.learning import learned_anew, recipe_of_options
from mecviz.document.learned.wording import origin
from mecviz.document.random_classes import random_document
from mecviz.document.reading import loose_arrows, read, read_example, with_arrows_kept
from mecviz.errors import MecvizError
from mecviz.formats.measurements.reading import read_data
from mecviz.public.arguments import Arrows, Knowledge, Measurements, Source, Tiers
from mecviz.public.cautions import warn
from mecviz.public.mec import MEC, document_of, value_of


def load(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    threshold: float | None = None,
    keep_arrows: bool = False,
) -> MEC:
    """Read a graph and return its Markov equivalence class.

    A CPDAG gives its class, and a DAG the class that it belongs to. A partly directed graph gives the class
    of its extensions, with the extra arrows as knowledge. Saved work (JSON) is restored whole.

    Parameters
    ----------
    source : str, path or object
        Text such as ``"a -> b -- c"``, what a console printed, a path, a list of pairs, a matrix, a data
        frame, or a graph of networkx, causal-learn, pgmpy, pyAgrum, pywhy-graphs or causaldag. An `MEC` is
        returned as it is.
    format : str, optional
        It is told from the content, unless this names one of "json", "text", "csv", "adjacency", "pcalg",
        "causal-learn", "formula", "tetrad", "dagitty", "dot", "graphml", "gml", "bif", "bnlearn" or "gr".
        An asymmetric matrix of 0/1 or weights needs it: "adjacency" reads row → column, and "pcalg"
        column → row.
    encoding : str, optional
        The code page of a file that is neither Unicode nor Western European.
    threshold : float, optional
        A weight whose size is below this is no edge.
    keep_arrows : bool, default False
        Whether to keep a DAG's arrows as knowledge.

    Returns
    -------
    MEC

    Raises
    ------
    MecvizError
        For a source that is missing or unreadable, and for a graph that no DAG extends. It names the line,
        the nodes or the limit.

    Warns
    -----
    UserWarning
        Where the count may not be the one that was meant.

    Examples
    --------
    >>> mecviz.load("a -- b; b -- c").count()
    3
    >>> mecviz.load([[0, 1, 0], [0, 0, 0], [0, 1, 0]], format="adjacency").count()
    1
    """
    if isinstance(source, MEC):
        if threshold is not None:
            raise MecvizError("An MEC has no weights, so it takes no threshold.")
        return value_of(with_arrows_kept(document_of(source))) if keep_arrows else source
    document = read(source, format, encoding, threshold, keep_arrows)
    if fault := document.fault:
        advice = "mecviz.explore() shows the graph and helps to mend it."
        raise InvalidGraph(f"{fault.problem} {advice}", fault.edges)
    cautions = list(document.reading.cautions) if document.reading else []
    if cautions and document.drawn and document.drawn.claims_class and loose_arrows(document):
        cautions[-1] += " keep_arrows=True keeps its arrows as knowledge."
    warn(*cautions)
    return value_of(document)


def learn(
    data: Measurements,
    columns: Iterable[Node] | None = None,
    penalty: float = 1.0,
    *,
    knowledge: Knowledge | None = None,
    tiers: Tiers | None = None,
    forbidden: Arrows | None = None,
    categories: Iterable[Node] = (),
    targets: Node | None = None,
) -> MEC:
    """Learn from measurements the class with the best BIC, among those that obey your knowledge.

    The search is exact for up to 15 columns (Silander and Myllymäki, 2006). For up to 100 it is greedy (BOSS;
    Andrews and others, 2023). The score assumes linear effects with normal noise, and no hidden common cause.
    Other classes often fit nearly as well: `MEC.doubt` says how sure an answer is.

    Parameters
    ----------
    data : data frame, dict of columns, array or path
        Measurements, with a row for each observation. Rows with a missing value are dropped.
    columns : list of titles, optional
        The columns to learn from. By default all are, but for those that are empty, constant, label the
        rows, or are categories of more than 20 levels.
    penalty : float, default 1.0
        What a parameter costs, as a multiple of the BIC's log(rows) / 2. A higher one gives fewer edges.
    knowledge, tiers, forbidden : optional
        As for `MEC.given`. A required arrow is in the result, and a forbidden one is not.
    categories : list of titles, optional
        Columns of numbers that are codes. Columns of words are categories anyway.
    targets : title, optional
        A column whose cell says which nodes were set in that row, with commas between them, or is empty.

    Returns
    -------
    MEC
        With the knowledge as its steps, and a recorded step for each experiment. It has no truth, and carries
        the data into `doubt` and `explore`.

    Raises
    ------
    MecvizError
        If the data cannot be read, the rows are too few, the columns are too few or too many, some of
        them determine another, or no DAG obeys the knowledge.

    Warns
    -----
    UserWarning
        If columns are left out or look like codes, rows are dropped, few or not independent, groups are
        pooled, an experiment does not look clean, or the search is greedy.

    Examples
    --------
    >>> from random import Random
    >>> random = Random(0)
    >>> rain, hose, noise = ([random.gauss(0, 1) for _ in range(500)] for _ in range(3))
    >>> wet = [sum(parts) for parts in zip(rain, hose, noise)]
    >>> mecviz.learn({"rain": rain, "hose": hose, "wet": wet}).directed
    (('rain', 'wet'), ('hose', 'wet'))
    """
    table = read_data(data, ())
    recipe = recipe_of_options(table, categories, targets)
    document = learned_anew(table, columns, penalty, recipe, knowledge, tiers, forbidden)
    assert document.reading and document.learned
    warn(*document.reading.cautions, origin(document) if document.learned.greedy else "")
    return value_of(document)


def example(name: str) -> MEC:
    """A built-in Markov equivalence class, with no knowledge and a tidy drawing.

    Parameters
    ----------
    name : str
        ``"paper-1"`` or ``"paper-2"``, the classes of Figure 1 in Sharma (UAI 2023); a tiny class for
        teaching: ``"coffee"``, ``"chain"``, ``"collider"``, ``"triangle"``, ``"diamond"``, ``"star"``,
        ``"sprinkler"`` or ``"prefixes"``; or a published network: ``"asia"``, ``"sachs"``, ``"child"``,
        ``"insurance"``, ``"alarm"`` or the large ``"pathfinder"``. The networks and ``"sprinkler"`` keep
        their DAG as the truth for experiments.

    Returns
    -------
    MEC

    Raises
    ------
    MecvizError
        If there is no example of that name.

    Examples
    --------
    >>> mecviz.example("sachs").count()
    336
    >>> mecviz.example("paper-2").given([(1, 2), (3, 6)]).count()
    32
    """
    return value_of(read_example(name))


def random_class(
    n: int, kind: str = "chordal", density: float | None = None, seed: int | None = None, *, k: int = 0
) -> MEC:
    """Draw a random DAG on the nodes 0 to n - 1, and return its class.

    The value keeps that DAG as its `truth`. The nodes' numbers say nothing of their causal order.

    Parameters
    ----------
    n : int
        The number of nodes: up to 2,000, or 20,000 for a tree.
    kind : {"chordal", "tree", "dag", "paper"}, default "chordal"
        In a "dag", each pair has an edge with the probability `density`. "paper" then joins the parents of
        each node, and starts again unless the graph is connected (Sharma, UAI 2023). "chordal" gives an
        earlier parent to each node that lacks one, and then joins parents (Choo, Shiragur and Bhattacharyya,
        NeurIPS 2022). A "tree" is drawn uniformly. Only the class of a "dag" can have compelled edges.
    density : float, optional
        It is 0.1 by default, but "paper" draws it from 0.1 to 0.3. Joining parents adds many edges.
        A tree does not use it.
    seed : int, optional
        The same seed gives the same class and truth in every process.
    k : int, default 0
        Add random knowledge that is true, as the paper does: arrows that touch k nodes of each clique, or as
        many as it and the cliques before it allow.

    Returns
    -------
    MEC

    Raises
    ------
    MecvizError
        For an unknown kind, a number out of its range, or a density too low for "paper" to be connected.

    Examples
    --------
    >>> tree = mecviz.random_class(30, "tree", seed=0)
    >>> tree.count(), tree.truth.number_of_edges()
    (30, 29)
    >>> mecviz.random_class(40, "paper", seed=0, k=5).max_clique_knowledge
    5
    """
    return value_of(random_document(n, kind, density, seed, k))
