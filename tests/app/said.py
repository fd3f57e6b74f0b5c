"""A model of what the seeded user has said: the arrows that each batch and each real result rules out.

It imports nothing of ours, and reads no arrow that a batch was resolved into.
"""

import re
from html import unescape
from itertools import combinations, pairwise, product
from typing import NamedTuple

ANY = "*"
TIERS = {"a b < c": ("ab", "c"), "a < b < d": ("a", "b", "d"), "c < a b d": ("c", "abd")}
FORBIDDEN = {"a !-> d": ("a", "d"), "* !-> b": (ANY, "b")}
STATEMENTS = [*TIERS, *FORBIDDEN]


class Statement(NamedTuple):
    banned: frozenset
    target: object = None  # of a real result
    excepted: frozenset = frozenset()
    named: frozenset = frozenset()  # those of its names that the graph has
    tiers: tuple = ()

    def bans(self, nodes):
        pairs = {(u, b) for a, b in self.banned for u in (nodes if a == ANY else [a])}
        return pairs - self.excepted


def in_tiers(tiers, excepted=frozenset()):
    tiers = tuple(map(frozenset, filter(None, tiers)))
    banned = {pair for early, late in combinations(tiers, 2) for pair in product(late, early)}
    return Statement(frozenset(banned), excepted=excepted, tiers=tiers)


class Said(NamedTuple):
    statements: tuple = ()

    def forgotten(self):
        return Said()

    def typing(self, text, mec):
        if text in STATEMENTS:
            new = in_tiers(TIERS[text]) if text in TIERS else Statement(frozenset([FORBIDDEN[text]]))
            return Said((*self.statements, new))
        said = self
        for chain in text.split(";"):
            for a, b in pairwise(map(str.strip, chain.split("->"))):
                said = said.excepting(mec, a, b, either_way=False)
        return said

    def shifting(self, nodes, node, by):
        """A node goes one tier on, in the tiers that were said last. With none, all start in one."""
        said = list(self.statements)
        last = [i for i, each in enumerate(said) if any(tier & set(nodes) for tier in each.tiers)][-1:]
        index, old = (last[0], said[last[0]]) if last else (len(said), in_tiers([nodes]))
        tiers = [set(), *map(set, old.tiers), set()]
        filled = [0, *(i for i, tier in enumerate(tiers) if tier & set(nodes)), len(tiers) - 1]
        own = next((filled.index(i) for i, tier in enumerate(tiers) if node in tier), None)
        place = filled[(1 if by < 0 else -2) if own is None else own + by]
        tiers = [tier | {node} if i == place else tier - {node} for i, tier in enumerate(tiers)]
        new = in_tiers(tiers, frozenset(pair for pair in old.excepted if node not in pair))
        said[index : index + 1] = [new] if sum(bool(tier & set(nodes)) for tier in tiers) > 1 else []
        return Said(tuple(said))

    def recording(self, mec):
        """The last step of `mec` tells which neighbours changed."""
        (target, *others), arrows = mec.steps[-1].targets, (*mec.steps[-1].arcs, *mec.directed)
        if others:  # or which way some edges point
            return Said(
                (*self.statements, Statement(frozenset((b, a) for a, b in mec.steps[-1].arcs), target))
            )
        banned = frozenset((b, a) for a, b in arrows if target in (a, b))
        return Said((*self.statements, Statement(banned, target)))

    def excepting(self, mec, a, b, either_way):
        """A tap on an edge, or the assumption a → b, overrides what a batch has made of that edge."""
        wanted = {(a, b), (b, a)} if either_way else {(a, b)}
        held = {(v, u) for step in mec.steps if step.origin == "batch" for u, v in step.arcs}
        return Said(
            tuple(
                each._replace(excepted=each.excepted | (wanted & held & each.bans(mec.nodes)))
                if each.target is None
                else each
                for each in self.statements
            )
        )

    def removing(self, statusbar, key):
        places = [i for i, chip in enumerate(chips(statusbar)) if key in chip]
        return Said(tuple(each for i, each in enumerate(self.statements) if i not in places[-1:]))

    def renaming(self, old, new):
        def name(node):
            return new if node == old else node

        def names(nodes):
            return frozenset(map(name, nodes))

        def pairs(arrows):
            return frozenset((name(a), name(b)) for a, b in arrows)

        return Said(
            tuple(
                Statement(
                    pairs(banned), name(target), pairs(excepted), names(named), tuple(map(names, tiers))
                )
                for banned, target, excepted, named, tiers in self.statements
            )
        )

    def on(self, nodes):
        """A statement goes with its target, or with the last of its nodes."""
        kept = []
        for each in self.statements:
            named = frozenset(nodes) & {name for pair in each.banned for name in pair}
            excepted = each.excepted & set(product(nodes, nodes))
            if each.target in (None, *nodes) and (named or not each.named):
                kept.append(each._replace(named=named, excepted=excepted))
        return Said(tuple(kept))

    def check(self, mec, dags, statusbar):
        """The count obeys each statement, but where its chip says otherwise. Gives how many were checked."""
        edges = {*mec.directed, *mec.undirected}
        edges |= {(b, a) for a, b in edges}
        known, banned = {*mec.knowledge, *mec.directed}, set()
        for statement, chip in zip(self.statements, chips(statusbar), strict=True):
            bans = statement.bans(mec.nodes) & edges
            if re.search("except|set aside", chip):
                bans = {(a, b) for a, b in bans if (b, a) in known and "set aside" not in chip}
                bans -= set(mec.directed) if mec.count() else set()
            else:
                assert not statement.excepted
            banned |= bans
        others = {arc for step in mec.steps if not is_modelled(step.origin, step.label) for arc in step.arcs}
        assert mec.count() == sum(dag >= others and banned.isdisjoint(dag) for dag in dags)
        return len(self.statements)


def is_modelled(origin, words):
    return origin == "recorded" or (origin == "batch" and not re.search("arrows", words))


def chips(statusbar):
    found = re.findall(r'<span data-origin="(\w+)"(.*?)✕', statusbar)
    return [unescape(chip) for origin, chip in found if is_modelled(origin, chip)]
