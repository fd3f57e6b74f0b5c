"""Tetrad's knowledge file."""

import re
from collections.abc import Callable, Iterator

from mecviz.core.knowledge.rules import Tier, Wildcard
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.graph_files import tetrad
from mecviz.formats.knowledge.batch import Batch
from mecviz.formats.source import excerpt, filled_lines

_SECTIONS = ("addtemporal", "forbiddirect", "requiredirect", "forbiddengroup", "requiredgroup")
_HEADING = re.compile(rf"^[^\S\n]*+(?:/knowledge|{'|'.join(_SECTIONS)})[^\S\n]*+$", re.I | re.M)
_TIER = re.compile(r"([0-9]{1,9})([*-]{0,2})")
_WORD = re.compile(r'//.*|"([^"]++)"(?!\S)|(\S++)')  # a comment, a quoted name or any other

Line = tuple[int, list[str]]
Expand = Callable[[list[str]], tuple[Node, ...]]


def recognises(text: str) -> bool:
    """Whether the text has a heading of a knowledge file, and is no graph."""
    return bool(_HEADING.search(text)) and not tetrad.recognises(text)


def tell(text: str, batch: Batch) -> None:
    """Tell the batch the file's tiers and arrows. Raises MecvizError with the line at fault."""
    sections = _sections(text)
    required_at = {tuple(words): number for number, words in sections["requiredirect"]}
    sections["forbiddirect"] = [  # in Tetrad, a later requirement lifts a prohibition
        (number, words)
        for number, words in sections["forbiddirect"]
        if required_at.get(tuple(words), 0) < number
    ]
    expand = _wildcards(batch)
    batch.order(_tiers(sections["addtemporal"], expand))
    for pairs, groups, assert_ in [
        ("forbiddirect", "forbiddengroup", batch.forbid),
        ("requiredirect", "requiredgroup", batch.require),
    ]:
        for tails, heads in (*_pairs(sections[pairs]), *_groups(sections[groups])):
            assert_(expand(tails), expand(heads))


def _sections(text: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = {section: [] for section in _SECTIONS}
    current = None
    for number, line in filled_lines(text):
        words = [quoted or bare for quoted, bare in _WORD.findall(line) if quoted or bare]
        if line.lower() == "/knowledge" or not words:
            continue
        if words[0].lower() in ("/knowledge", "tierstructure"):
            raise MecvizError(f"Line {number}: {excerpt(line)} is a form of Tetrad's that is not read.")
        if len(words) == 1 and words[0].lower() in sections:
            current = sections[words[0].lower()]
        elif current is None:
            raise MecvizError(f"Line {number}: {excerpt(line)} comes before any of {', '.join(_SECTIONS)}.")
        else:
            current.append((number, words))
    return sections


def _wildcards(batch: Batch) -> Expand:
    def name(word: str) -> Node:
        if batch.graph.find(word) is not None:
            return word
        word = word.replace(" ", ".")  # as Tetrad does to the spaces of a name
        return Wildcard(word) if "*" in word and batch.graph.find(word) is None else word

    return lambda words: tuple(map(name, dict.fromkeys(words)))


def _tiers(lines: list[Line], expand: Expand) -> list[Tier]:
    members: dict[int, list[str]] = {}
    flags: dict[int, set[str]] = {}
    for number, (first, *words) in lines:
        tier = _TIER.fullmatch(first)
        if not tier:
            raise MecvizError(
                f"Line {number}: a tier starts with its number, not {excerpt(first)}. "
                f"The sections are {', '.join(_SECTIONS)}."
            )
        members.setdefault(int(tier[1]), []).extend(words)
        flags.setdefault(int(tier[1]), set()).update(tier[2])
    return [Tier(n, expand(members[n]), "*" in flags[n], "-" in flags[n]) for n in sorted(members)]


def _pairs(lines: list[Line]) -> Iterator[tuple[list[str], list[str]]]:
    for number, words in lines:
        if len(words) != 2:
            raise MecvizError(
                f"Line {number}: expected two names, not {excerpt(' '.join(words))}. "
                f"The sections are {', '.join(_SECTIONS)}."
            )
        yield words[:1], words[1:]


def _groups(lines: list[Line]) -> Iterator[tuple[list[str], list[str]]]:
    if len(lines) % 2:
        raise MecvizError(f"Line {lines[-1][0]}: a group needs a line of causes and a line of effects.")
    return ((causes, effects) for (_, causes), (_, effects) in zip(lines[::2], lines[1::2], strict=True))
