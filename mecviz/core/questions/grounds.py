"""What a verdict rests on besides the class: assumptions, simulated experiments or recorded ones."""

from collections.abc import Iterable
from enum import Flag, auto
from typing import assert_never

from mecviz.core.steps import Origin, Step


class Grounds(Flag):
    """The surest come first, so a smaller value is a better thing to rest on."""

    RECORDED = auto()
    ASSUMED = auto()
    SIMULATED = auto()


CLASS_ALONE = Grounds(0)


def grounds_of(step: Step) -> Grounds:
    match step.origin:
        case Origin.ASSUMED | Origin.BATCH | Origin.DRAWN | Origin.SUPPOSED:
            return Grounds.ASSUMED
        case Origin.SIMULATED:
            return Grounds.SIMULATED
        case Origin.RECORDED:
            return Grounds.RECORDED
        case _:
            assert_never(step.origin)


def choices(steps: Iterable[Step]) -> list[Grounds]:
    """Each combination of the grounds of these steps, from none to all, with the surest first."""
    present = CLASS_ALONE
    for step in steps:
        present |= grounds_of(step)
    return [grounds for value in range(present.value + 1) if (grounds := Grounds(value)) in present]
