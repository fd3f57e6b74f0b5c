"""Write a learner's guesses and moves as a few characters, which the browser keeps over a reload."""

import re
from collections.abc import Mapping

from mecviz.app.guide.contents import SCENES
from mecviz.app.guide.scene import Scene
from mecviz.app.runtime.session import Attempt

_ONE_SCENE = re.compile(r"([a-z]+)((?:\.\d{1,2}){1,301})")


def write(attempts: Mapping[str, Attempt]) -> str:
    """Give words such as "coffee.3-lines.2.1": each scene, with the number of its guess and of each move."""
    words = []
    for name, (guess, moves) in attempts.items():
        numbers = [_guesses(SCENES[name]).index(guess), *map(list(SCENES[name].moves).index, moves)]
        words.append(".".join([name, *map(str, numbers)]))
    return "-".join(words)


def read(text: str) -> dict[str, Attempt]:
    """Read what `write` gave. A scene that makes no sense starts afresh."""
    attempts = {}
    for found in map(_ONE_SCENE.fullmatch, text.split("-")):
        if not found or found[1] not in SCENES:
            continue
        guesses, moves = _guesses(SCENES[found[1]]), list(SCENES[found[1]].moves)
        guess, *made = map(int, found[2].split(".")[1:])
        if guess < len(guesses) and all(number < len(moves) for number in made):
            attempts[found[1]] = Attempt(guesses[guess], tuple(moves[number] for number in made))
    return attempts


def _guesses(scene: Scene) -> tuple[str, ...]:
    return ("", *(scene.guess.choices if scene.guess else ()))
