"""Put an exercise into a document."""

from dataclasses import replace

from mecviz.document.document import PREDICTIONS, Document, Exercise
from mecviz.document.exercises.solving import solve
from mecviz.document.saved import link
from mecviz.document.truths import without_challenge
from mecviz.errors import MecvizError
from mecviz.text import listed

LONGEST_PROMPT = 2000  # characters


def with_exercise(document: Document, prompt: str, predict: str) -> Document:
    """Refuse one that has no exact answer, so that a student never meets it."""
    if not isinstance(prompt, str) or not prompt.strip():
        raise MecvizError("An exercise needs a prompt: some text for the student to read.")
    if len(prompt) > LONGEST_PROMPT:
        raise MecvizError(f"A prompt can have {LONGEST_PROMPT:,} characters, and this has {len(prompt):,}.")
    for kind in PREDICTIONS:
        if kind == predict:
            plain = without_challenge(document)
            solve(plain, kind)
            return replace(plain, exercise=Exercise(prompt.strip(), kind))
    raise MecvizError(f"Cannot predict {predict!r}; choose {listed(map(repr, PREDICTIONS), last='or')}.")


def exercise_link(document: Document, site: str) -> str:
    """Give the address at which a site opens this document."""
    address, fragment = link.bare_address(site if isinstance(site, str) else ""), link.write(document)
    if len(fragment) > link.LONGEST_FRAGMENT:
        raise MecvizError(
            "This exercise is too large for a link. Set it in an explorer, and save it as a file."
        )
    return f"{address}#{fragment}"
