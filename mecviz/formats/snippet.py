"""A value as a few lines of Python that rebuild its class and knowledge."""

from collections.abc import Iterable

from mecviz.core.known import KnownClass
from mecviz.core.lab.results import neighbours
from mecviz.core.steps import Origin, Step, caption
from mecviz.formats.names import check_literal

_WIDTH = 88


def write(known: KnownClass) -> str:
    """The code. Raises MecvizError for a node that has no literal."""
    cpdag = known.cpdag
    check_literal(cpdag.nodes, "A Python snippet")
    rows = ["import mecviz", "", "mec = mecviz.MEC("]
    for key, items in [
        ("nodes", cpdag.nodes),
        ("directed", cpdag.directed),
        ("undirected", cpdag.undirected),
    ]:
        if items:
            rows.append(f"    {key}={_list(items, '    ')},")
    rows.append(")")
    rows += [_statement(known, step) for step in known.steps]
    return "\n".join(rows) + "\n"


def _statement(known: KnownClass, step: Step) -> str:
    if step.origin is Origin.RECORDED and len(step.targets) == 1 and not known.conflict:
        (node,), cpdag = step.targets, known.cpdag
        arrows, near = {*step.arcs, *cpdag.directed}, neighbours(cpdag, node)
        if all((node, other) in arrows or (other, node) in arrows for other in near):
            changed = [other for other in near if (node, other) in arrows]
            return f"mec = mec.record({node!r}, {_list(changed, '')})"
    comment = "" if step.origin is Origin.ASSUMED else f"  # {caption(step)!r}"  # repr keeps it on its line
    return f"mec = mec.given({_list(step.arcs, '')}){comment}"


def _list(items: Iterable[object], indent: str) -> str:
    """A list literal, wrapped between its items."""
    rows = [""]
    for item in map(repr, items):
        if rows[-1] and len(rows[-1]) + len(item) > _WIDTH:
            rows.append("")
        rows[-1] += f"{item}, "
    if len(rows) == 1:
        return f"[{rows[0].removesuffix(', ')}]"
    return "[\n" + "".join(f"{indent}    {row.rstrip()}\n" for row in rows) + f"{indent}]"
