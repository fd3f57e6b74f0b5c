"""What a verdict rests on besides the class: assumptions, simulated experiments or recorded ones."""

from collections.abc import Iterable
from enum import Flag, auto
from typing import assert_never

from mecviz.core.steps import Origin, Step


class Provenance(Flag):
    """The surest come first, so a smaller value is a better thing to rest on."""

    RECORDED = auto()
    ASSUMED = auto()
    SIMULATED = auto()


CLASS_ALONE = Provenance(0)


def provenance_of(step: Step) -> Provenance:
    match step.origin:
        case Origin.ASSUMED | Origin.BATCH | Origin.DRAWN | Origin.SUPPOSED:
            return Provenance.ASSUMED
        case Origin.SIMULATED:
            return Provenance.SIMULATED
        case Origin.RECORDED:
            return Provenance.RECORDED
        case _:
            assert_never(step.origin)


def choices(steps: Iterable[Step]) -> list[Provenance]:
    """Each combination of the provenance of these steps, from none to all, with the surest first."""
    present = CLASS_ALONE
    for step in steps:
        present |= provenance_of(step)
    return [provenance for value in range(present.value + 1) if (provenance := Provenance(value)) in present]
