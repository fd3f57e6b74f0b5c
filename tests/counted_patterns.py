"""Counts the steps of regular expressions, which `re` does not tell.

Each match is run a second time by a plain backtracking matcher on the tree that `re` parsed. That matcher
counts the characters it looks at, and must end where `re` did.
"""

import re
from functools import cache
from re import _compiler, _parser
from re import _constants as op

_ONE_CHARACTER = (op.LITERAL, op.NOT_LITERAL, op.IN, op.ANY)
_REPEATS = (op.MAX_REPEAT, op.MIN_REPEAT, op.POSSESSIVE_REPEAT)


class Steps:
    count = 0


class CountedPattern:
    """Stands in for a compiled pattern, and adds the steps of each call to `steps`."""

    def __init__(self, pattern, steps):
        self._pattern, self._steps = pattern, steps

    def __getattr__(self, name):
        return getattr(self._pattern, name)

    def match(self, text, *span):
        found = self._pattern.match(text, *span)
        end = next(self._ends(text, *span), None)
        assert end == (found.end() if found else None), self._pattern
        return found

    def fullmatch(self, text, *span):
        found = self._pattern.fullmatch(text, *span)
        assert (len(text) in self._ends(text, *span)) == bool(found), self._pattern
        return found

    def search(self, text, *span):
        return next(self.finditer(text, *span), None)

    def finditer(self, text, start=0, stop=None):
        text = text[:stop]
        for found in self._pattern.finditer(text, start):
            self._try_each(text, range(start, found.start() + 1))
            start = found.end()
            yield found
        self._try_each(text, range(start, len(text)))

    def findall(self, text):
        list(self.finditer(text))
        return self._pattern.findall(text)

    def split(self, text, maxsplit=0):
        list(self.finditer(text))
        return self._pattern.split(text, maxsplit)

    def sub(self, replacement, text, count=0):
        list(self.finditer(text))
        return self._pattern.sub(replacement, text, count)

    def _try_each(self, text, starts):
        matcher, sequence = _Matcher(text, self._steps), _sequence_of(self._pattern)
        for start in starts:
            next(matcher.ends(sequence, start), None)

    def _ends(self, text, start=0):
        return _Matcher(text, self._steps).ends(_sequence_of(self._pattern), start)


@cache
def _sequence_of(pattern):
    tree = _parser.parse(pattern.pattern, pattern.flags)
    return _sequence(tree, tree.state.flags)


def _sequence(tree, flags):
    """The tree as a list of (kind, details), with `re` itself to test one character or a run of them."""
    return [_item(kind, details, flags) for kind, details in tree]


def _item(kind, details, flags):
    if kind in (*_ONE_CHARACTER, op.AT):
        return "leaf", _compiled(kind, details, flags)
    if kind in _REPEATS:
        least, most, inner = details
        if len(inner) == 1 and inner[0][0] in _ONE_CHARACTER and kind is not op.MIN_REPEAT:
            return "run", (_compiled(op.MAX_REPEAT, (0, most, inner), flags), least, kind is op.MAX_REPEAT)
        return kind, (least, most, _sequence(inner, flags))
    if kind is op.BRANCH:
        return kind, [_sequence(choice, flags) for choice in details[1]]
    if kind is op.SUBPATTERN:
        group, added, removed, inner = details
        return kind, (group, _sequence(inner, (flags | added) & ~removed))
    if kind in (op.ASSERT, op.ASSERT_NOT):
        direction, inner = details
        return kind, (inner.getwidth()[0] if direction < 0 else 0, _sequence(inner, flags))
    assert kind is op.GROUPREF, kind
    return kind, details


def _compiled(kind, details, flags):
    state = _parser.State()
    state.flags = flags
    return _compiler.compile(_parser.SubPattern(state, [(kind, details)]))


class _Matcher:
    def __init__(self, text, steps):
        self.text, self.steps, self.groups = text, steps, {}

    def ends(self, sequence, at, first=0):
        """Where the sequence can end if it begins at `at`, in the order in which `re` tries."""
        if first == len(sequence):
            yield at
            return
        for end in self._item_ends(*sequence[first], at):
            yield from self.ends(sequence, end, first + 1)

    def _item_ends(self, kind, details, at):
        self.steps.count += 1
        if kind == "leaf":
            found = details.match(self.text, at)
            return [found.end()] if found else []
        if kind == "run":
            longest, least, gives_back = details
            end = longest.match(self.text, at).end()
            self.steps.count += end - at
            ends = range(end, at + least - 1, -1)
            return ends if gives_back else ends[:1]
        if kind is op.BRANCH:
            return (end for choice in details for end in self.ends(choice, at))
        if kind is op.SUBPATTERN:
            return self._group_ends(*details, at)
        if kind in (op.ASSERT, op.ASSERT_NOT):
            back, inner = details
            holds = at >= back and next(self.ends(inner, at - back), None) is not None
            return [at] if holds == (kind is op.ASSERT) else []
        if kind is op.GROUPREF:
            word = self.groups[details]
            return [at + len(word)] if self.text.startswith(word, at) else []
        ends = self._repeat_ends(*details, at, lazy=kind is op.MIN_REPEAT)
        if kind is op.POSSESSIVE_REPEAT:
            end = next(ends, None)
            return [] if end is None else [end]
        return ends

    def _group_ends(self, group, inner, at):
        for end in self.ends(inner, at):
            self.groups[group] = self.text[at:end]
            yield end

    def _repeat_ends(self, least, most, inner, at, lazy):
        """With a stack of its own, since a repeat may go round once for each character."""
        stack = [(at, self.ends(inner, at))]
        if lazy and least == 0:
            yield at
        while stack:
            start, further = stack[-1]
            end = next(further, None) if len(stack) <= most else None
            if end is None:
                stack.pop()
                if not lazy and len(stack) >= least:
                    yield start
            elif end > start or len(stack) <= least:
                stack.append((end, self.ends(inner, end)))
                if lazy and len(stack) > least:
                    yield end


def count_patterns(monkeypatch, modules):
    """Count the steps of these modules' patterns, compiled or written in place, until the test ends."""
    steps = Steps()
    for module in modules:
        for name, value in list(vars(module).items()):
            if isinstance(value, re.Pattern):
                monkeypatch.setattr(module, name, CountedPattern(value, steps))
            elif value is re:
                monkeypatch.setattr(module, name, _CountedModule(steps))
    return steps


class _CountedModule:
    """Stands in for `re`."""

    def __init__(self, steps):
        self._steps = steps

    def __getattr__(self, name):
        return getattr(re, name)

    def compile(self, pattern, flags=0):
        return CountedPattern(re.compile(pattern, flags), self._steps)

    def match(self, pattern, text, flags=0):
        return self.compile(pattern, flags).match(text)

    def fullmatch(self, pattern, text, flags=0):
        return self.compile(pattern, flags).fullmatch(text)

    def search(self, pattern, text, flags=0):
        return self.compile(pattern, flags).search(text)

    def finditer(self, pattern, text, flags=0):
        return self.compile(pattern, flags).finditer(text)

    def findall(self, pattern, text, flags=0):
        return self.compile(pattern, flags).findall(text)

    def split(self, pattern, text):
        return self.compile(pattern).split(text)

    def sub(self, pattern, replacement, text, count=0):
        return self.compile(pattern).sub(replacement, text, count)
