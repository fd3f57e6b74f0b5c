"""Ways to get a class."""

import warnings
from typing import Any

from mecviz.core.diagnosis import InvalidGraph
from mecviz.document.reading import loose_arrows, read, read_example, with_arrows_kept
from mecviz.errors import MecvizError
from mecviz.public.mec import MEC, document_of, value_of


def load(
    source: Any,
    *,
    format: str | None = None,
    encoding: str | None = None,
    threshold: float | None = None,
    keep_arrows: bool = False,
) -> MEC:
    """Read a graph and return its Markov equivalence class.

    `source` is text such as `"a -> b -- c"`, what a console printed, a path, a list of pairs, a matrix, a
    data frame, or a graph of networkx, causal-learn, pgmpy, pyAgrum, pywhy-graphs or causaldag. An `MEC` is
    returned as it is.

    A CPDAG gives its class, and a DAG the class that it belongs to; `keep_arrows` keeps the DAG's arrows as
    knowledge. A partly directed graph gives the class of its extensions, with the extra arrows as
    knowledge. Saved work (JSON) is restored whole.

    The format is told from the content. `format` overrides that with one of "json", "text", "csv",
    "adjacency", "pcalg", "causal-learn", "formula", "tetrad", "dagitty", "dot", "graphml", "gml", "bif",
    "bnlearn" or "gr". An asymmetric matrix of 0/1 or weights needs it: "adjacency" reads row → column,
    "pcalg" column → row. A weight whose size is below `threshold` is no edge. `encoding` names the code
    page of a file that is neither Unicode nor Western European.

    Raises `MecvizError`, naming the line, nodes or limit, for a source that is missing or unreadable,
    and for a graph that no DAG extends. Warns where the count may not be the one that was meant.

    >>> load("a -- b; b -- c").count()
    3
    >>> load([[0, 1, 0], [0, 0, 0], [0, 1, 0]], format="adjacency").count()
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
    for caution in cautions:
        warnings.warn(caution, stacklevel=2)
    return value_of(document)


def example(name: str) -> MEC:
    """A built-in Markov equivalence class, with no knowledge and a tidy drawing.

    Parameters
    ----------
    name
        ``"paper-1"`` or ``"paper-2"``, the classes of Figure 1 in Sharma (UAI 2023); a tiny class for
        teaching: ``"coffee"``, ``"chain"``, ``"collider"``, ``"triangle"``, ``"diamond"``, ``"star"``,
        ``"sprinkler"`` or ``"prefixes"``; or a published network: ``"asia"``, ``"sachs"``, ``"child"``,
        ``"insurance"`` or ``"alarm"``. The networks and ``"sprinkler"`` keep their DAG as the truth for
        experiments.

    Raises
    ------
    MecvizError
        If there is no example of that name.

    Examples
    --------
    >>> example("sachs").count()
    336
    >>> example("paper-2").given([(1, 2), (3, 6)]).count()
    32
    """
    return value_of(read_example(name))
