"""The rooted clique tree of every component, with each clique's part of the count."""

from itertools import accumulate
from typing import NamedTuple

from mecviz.core.explanation import Component, Explanation, Term
from mecviz.errors import MecvizError
from mecviz.figures.drawn_tree import DrawnClique, drawn_tree
from mecviz.figures.layout.placing import pack
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import text_width, wrapped
from mecviz.text import arrow, counted, short

MOST_CLIQUES = 300
_MARGIN = 14
_GAP = 16
_TEXT_WIDTH = 340  # past this, a clique's text wraps
_WIDEST = 1100  # a wider tree grows to the right instead of downwards, if that makes it narrower
_HEADING = 26


class _Style(NamedTuple):
    legend: str
    text: str
    fill: str
    outline: str
    dashes: tuple[float, ...] = ()


_STYLES = {
    "in": _Style("consistent with the knowledge", "clique", "clique-wash", "clique"),
    "empty": _Style("consistent, but adds no DAG", "muted", "paper", "clique"),
    "out": _Style("ruled out", "muted", "wash", "undecided", (5, 3)),
}


class _Card:
    """A clique's box, and the separator on the edge that leads to it."""

    def __init__(self, clique: DrawnClique) -> None:
        self.style = _STYLES[clique.standing]
        self.name = wrapped(clique.name if clique.separator else f"{clique.name} root", _TEXT_WIDTH, 14, 4)
        self.caption = wrapped("".join(clique.caption), _TEXT_WIDTH, 12, 3)
        self.separator = wrapped(clique.separator, _TEXT_WIDTH, 12, 1)[0]
        self.separator_width = text_width(self.separator, 12) + 18 if clique.separator else 0
        widths = [1.1 * text_width(line, 14) for line in self.name]
        widths += [text_width(line, 12) for line in self.caption]
        self.width = max(*widths, self.separator_width) + 28
        self.height: float = 18 * len(self.name) + 16 * len(self.caption) + 18
        self.centre = 0j
        self.box: tuple[float, float] = (self.width, self.height)  # until the tree is arranged

    def draw(self, sheet: Sheet, at: complex) -> None:
        style = self.style
        sheet.shape(box(at.real, at.imag, *self.box, 9), style.fill, style.outline, 1.5, style.dashes)
        y = at.imag - self.height / 2 + 18
        for i, line in enumerate(self.name):
            sheet.write(at.real, y + 18 * i, line, 14, style.text, bold=True)
        for i, line in enumerate(self.caption):
            sheet.write(
                at.real,
                y + 18 * len(self.name) + 16 * i,
                line,
                12,
                "ink" if style is _STYLES["in"] else "muted",
            )


class _Tree:
    def __init__(self, component: Component, heading: str) -> None:
        self.heading = heading
        self.cards = {term: _Card(clique) for term, clique in drawn_tree(component.terms, 12).items()}
        self.is_path = all(len(term.children) < 2 for term in self.cards)
        self._arrange(downwards=True)
        if (width := self.size.real) > _WIDEST:
            self._arrange(downwards=False)
            if self.size.real > width:
                self._arrange(downwards=True)

    def _arrange(self, downwards: bool) -> None:
        """Each subtree gets a strip of its own, with its root in the middle; each level gets one size."""
        self.downwards, cards = downwards, self.cards
        levels: list[list[_Card]] = []
        depth: dict[Term | None, int] = {None: -1}
        for term, card in cards.items():
            depth[term] = depth[term.parent] + 1
            if depth[term] == len(levels):
                levels.append([])
            levels[depth[term]].append(card)
        middles, end = [], 0.0
        for i, level in enumerate(levels):
            if i:
                end += 56 if downwards else 44 + max(card.separator_width for card in level)
            width = max(card.width for card in (cards.values() if self.is_path else level))
            height = max(card.height for card in level)
            for card in level:
                card.box = (
                    card.width if downwards and not self.is_path else width,
                    height if downwards else card.height,
                )
            size = height if downwards else width
            middles.append(end + size / 2)
            end += size

        strip: dict[Term, float] = {}
        for term, card in reversed(cards.items()):
            own = card.box[0] + _GAP if downwards else card.box[1] + _GAP / 2
            strip[term] = max(own, sum(strip[child] for child in term.children))
        root = next(iter(cards))
        across = {root: strip[root] / 2}
        for term, card in cards.items():
            start = across[term] - sum(strip[child] for child in term.children) / 2
            for child in term.children:
                across[child] = start + strip[child] / 2
                start += strip[child]
            along = middles[depth[term]]
            card.centre = complex(across[term], along) if downwards else complex(along, across[term])
        self.size = complex(strip[root], end) if downwards else complex(end, strip[root])
        self.size += _HEADING * 1j if self.heading else 0

    def draw(self, sheet: Sheet, corner: complex) -> None:
        if self.heading:
            sheet.write(
                corner.real + self.size.real / 2, corner.imag + 10, self.heading, 12, "muted", bold=True
            )
            corner += _HEADING * 1j
        for term, card in self.cards.items():
            if term.parent:
                self._draw_edge(sheet, corner, self.cards[term.parent], card)
        for card in self.cards.values():
            card.draw(sheet, corner + card.centre)

    def _draw_edge(self, sheet: Sheet, corner: complex, parent: _Card, child: _Card) -> None:
        start, end = corner + parent.centre, corner + child.centre
        if self.downwards:
            fork = start.imag + parent.box[1] / 2 + 11
            bends = [(start.real, fork), (end.real, fork)]
            x, y = end.real, end.imag - child.box[1] / 2 - (28 if self.is_path else 23)
        else:
            fork = start.real + parent.box[0] / 2 + 16
            bends = [(fork, start.imag), (fork, end.imag)]
            x, y = (fork + end.real - child.box[0] / 2) / 2, end.imag
        sheet.shape([(start.real, start.imag), *bends, (end.real, end.imag)], None, "prefix", 1.5)
        sheet.shape(box(x, y, child.separator_width, 20, 10), "prefix-wash")
        sheet.write(x, y, child.separator, 12, "prefix")


@own_settings()
def tree_figure(explanation: Explanation) -> Sheet:
    if sum(len(component.terms) for component in explanation) > MOST_CLIQUES:
        raise MecvizError(f"The clique tree is too large to draw: the limit is {MOST_CLIQUES} cliques.")
    several = len(explanation) > 1
    trees = [
        _Tree(component, counted(component.count, "DAG") if several else "") for component in explanation
    ]
    corners = _side_by_side([tree.size for tree in trees])
    ends = [corner + tree.size for corner, tree in zip(corners, trees, strict=True)]
    width, height = max((end.real for end in ends), default=0), max((end.imag for end in ends), default=-30)

    title = _title(explanation)
    used = {card.style for tree in trees for card in tree.cards.values()}
    legend = {style: 44 + text_width(style.legend, 12) for style in _STYLES.values() if style in used}
    middle = max(width, 1.1 * text_width(title), sum(legend.values())) / 2 + _MARGIN
    sheet = Sheet(2 * middle, height + 2 * _MARGIN + (60 if trees else 44))
    sheet.write(middle, _MARGIN + 6, title, 15, bold=True)
    for tree, corner in zip(trees, corners, strict=True):
        tree.draw(sheet, corner + complex(middle - width / 2, _MARGIN + 28))
    x, y = middle - sum(legend.values()) / 2 + 8, _MARGIN + height + 53
    for style, room in legend.items():
        sheet.shape(box(x + 11, y, 22, 13, 4), style.fill, style.outline, 1.2, style.dashes)
        sheet.write(x + 28, y, style.legend, 12, "muted", align="left")
        x += room
    return sheet


def _side_by_side(sizes: list[complex]) -> list[complex]:
    lefts = list(accumulate((size.real + _GAP for size in sizes), initial=0.0))
    return [complex(left) for left in lefts[:-1]] if lefts[-1] <= 1.5 * _WIDEST else pack(sizes, _GAP)


def _title(explanation: Explanation) -> str:
    total = counted(explanation.count, "DAG")
    if explanation.against_class:
        return f"{total}: {arrow(explanation.against_class[0])} reverses an edge that the class fixes"
    if not explanation:
        return f"{total}: there is no undirected edge, and so no clique tree"
    if 1 < len(explanation) <= 8:
        return f"{' × '.join(short(component.count) for component in explanation)} = {total}"
    return total
