"""The built-in examples: the paper's two classes, tiny ones for teaching, and published networks."""

from dataclasses import replace

from mecviz.core.interpret import interpret
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.examples.entry import Entry
from mecviz.examples.networks import NETWORKS
from mecviz.examples.teaching import TEACHING

_ENTRIES: dict[str, Entry] = TEACHING | NETWORKS
TITLES = {name: entry.title for name, entry in _ENTRIES.items()}


def example(name: str) -> MEC:
    """A built-in Markov equivalence class, with no knowledge and a tidy drawing.

    Parameters
    ----------
    name
        ``"paper-1"`` or ``"paper-2"``, the classes of Figure 1 in Sharma (UAI 2023); a tiny class for
        teaching: ``"chain"``, ``"collider"``, ``"triangle"``, ``"diamond"``, ``"star"``, ``"sprinkler"``
        or ``"prefixes"``; or a published network: ``"asia"``, ``"sachs"``, ``"child"``, ``"insurance"``
        or ``"alarm"``. The networks and ``"sprinkler"`` keep their DAG as the truth for experiments.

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
    if not isinstance(name, str) or name not in _ENTRIES:
        raise MecvizError(f"There is no example {name!r}. The examples are {', '.join(_ENTRIES)}.")
    entry = _ENTRIES[name]
    graph = entry.graph()
    mec = interpret(graph)
    setting = replace(mec._setting, title=entry.title, note=entry.note, positions=graph.positions)
    return mec._replace(setting=setting)
