"""Read the result of a real experiment, as a caller gives it."""

from typing import Any

from mecviz.core.known import KnownClass
from mecviz.core.lab import results
from mecviz.core.lab.target_sets import targets_of
from mecviz.errors import MecvizError
from mecviz.formats.knowledge.reading import knowledge_steps


def read_result(
    known: KnownClass,
    targets: object,
    changed: object,
    arrows: Any,
    overrule: bool = False,
    caution: str = "",
) -> results.Recording:
    """Take the arguments of `MEC.record`, where `changed` is `...` if it was left out."""
    vertices = targets_of(known.cpdag, targets)
    if (changed is ...) == (arrows is None):
        raise MecvizError("Give the result in one way: the neighbours that changed, or arrows=.")
    if arrows is None:
        return results.record(
            known, results.lone_target(known.cpdag, vertices), changed, None, overrule, caution
        )
    seen = [pair for step in knowledge_steps(known.with_steps(()), arrows) for pair in step.arcs]
    return results.record_arrows(known, vertices, seen, overrule)
