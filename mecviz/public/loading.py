"""Ways to get a class."""

from typing import Any

from mecviz.core.diagnosis import InvalidGraph
from mecviz.document.reading import read, read_example
from mecviz.public.mec import MEC, value_of


def load(source: Any, *, format: str | None = None, encoding: str | None = None) -> MEC:
    """Read a graph and return its Markov equivalence class.

    `source` is text such as `"a -> b -- c"`, a path, a matrix, a data frame, or a graph of networkx,
    causal-learn, pgmpy, pywhy-graphs or causaldag. An `MEC` is returned as it is.

    A CPDAG gives its class, and a DAG the class that it belongs to. A partly directed graph gives the
    class of its extensions, with the extra arrows as knowledge. Saved work (JSON) is restored whole.

    The format is told from the content. `format` overrides that with one of "json", "text", "csv",
    "adjacency", "pcalg", "causal-learn", "tetrad", "dagitty", "dot", "graphml", "bif", "bnlearn" or
    "gr". An asymmetric 0/1 matrix needs it: "adjacency" reads row → column, "pcalg" column → row.
    `encoding` names the code page of a file that is neither Unicode nor Western European.

    Raises `MecvizError`, naming the line, nodes or limit, for a source that is missing or unreadable,
    and for a graph that no DAG extends.

    >>> load("a -- b; b -- c").count()
    3
    >>> load([[0, 1, 0], [0, 0, 0], [0, 1, 0]], format="adjacency").count()
    1
    """
    if isinstance(source, MEC):
        return source
    document = read(source, format, encoding)
    if fault := document.fault:
        raise InvalidGraph(fault.problem, fault.edges)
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
