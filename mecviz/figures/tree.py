"""Draw the rooted clique tree of every component, with each clique's part of the count."""

from itertools import accumulate
from typing import NamedTuple

from mecviz.core.explanation import Component, Explanation, Term
from mecviz.errors import MecvizError
from mecviz.figures.drawn_tree import DrawnClique, drawn_tree
from mecviz.figures.layout.packing import pack
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import FONT_SIZE, text_width, wrapped
from mecviz.text import arrow, counted, short

MOST_CLIQUES = 300
_MARGIN = 14
_GAP = 16
_TEXT_WIDTH = 340  # past this, a clique's text wraps
_WIDEST = 1100  # a wider tree grows to the right instead of downwards, if that makes it narrower
_HEADING = 26
_TITLE_HEIGHT, _LEGEND_HEIGHT = 28, 32
_MOST_FACTORS = 8  # in the title

_NAME_FONT, _NAME_LINE = 14, 18
_SMALL_FONT, _SMALL_LINE = 12, 16
_BOLD = 1.1  # how much wider bold letters are
_PADDING_X, _PADDING_Y = 14, 9  # within a card
_RADIUS = 9
_PILL_HEIGHT, _PILL_PADDING = 20, 9  # of a separator
_LEVEL_GAP_DOWN = 56
_LEVEL_GAP_ACROSS = 44  # and the widest separator


class _CardStyle(NamedTuple):
    legend: str
    name: str  # this and the next three are colours
    caption: str
    fill: str
    outline: str
    dashes: tuple[float, ...] = ()


_STYLES = {
    "in": _CardStyle("consistent with the knowledge", "clique", "ink", "clique-wash", "clique"),
    "empty": _CardStyle("consistent, but adds no DAG", "muted", "muted", "paper", "clique"),
    "out": _CardStyle("ruled out", "muted", "muted", "wash", "undecided", (5, 3)),
}


class _Card:
    """Holds a clique's box, and the separator on the edge that leads to it."""

    def __init__(self, clique: DrawnClique) -> None:
        self.style = _STYLES[clique.standing]
        name = clique.name if clique.separator else f"{clique.name} root"
        self.name = wrapped(name, _TEXT_WIDTH, _NAME_FONT, most=4)
        self.caption = wrapped("".join(clique.caption), _TEXT_WIDTH, _SMALL_FONT, most=3)
        (self.separator,) = wrapped(clique.separator, _TEXT_WIDTH, _SMALL_FONT, most=1)
        self.separator_width = 0.0
        if clique.separator:
            self.separator_width = text_width(self.separator, _SMALL_FONT) + 2 * _PILL_PADDING
        widths = [_BOLD * text_width(line, _NAME_FONT) for line in self.name]
        widths += [text_width(line, _SMALL_FONT) for line in self.caption]
        self.text_height = _NAME_LINE * len(self.name) + _SMALL_LINE * len(self.caption)
        self.least_width = max(*widths, self.separator_width) + 2 * _PADDING_X
        self.least_height = self.text_height + 2 * _PADDING_Y
        # The tree sets these three when it is arranged.
        self.centre = 0j
        self.width: float = self.least_width
        self.height: float = self.least_height

    def draw(self, sheet: Sheet, at: complex) -> None:
        style = self.style
        outline = box(at.real, at.imag, self.width, self.height, _RADIUS)
        sheet.shape(outline, style.fill, style.outline, 1.5, style.dashes)
        y = at.imag - self.text_height / 2 + _NAME_LINE / 2
        for line in self.name:
            sheet.write(at.real, y, line, _NAME_FONT, style.name, bold=True)
            y += _NAME_LINE
        for line in self.caption:
            sheet.write(at.real, y, line, _SMALL_FONT, style.caption)
            y += _SMALL_LINE


class _Tree:
    """Arranges a component's cards. Each level has one size, and each subtree a strip round its root."""

    def __init__(self, component: Component, heading: str) -> None:
        self.heading = heading
        drawn = drawn_tree(component.terms, most_names=12)
        self.cards = {term: _Card(clique) for term, clique in drawn.items()}
        self.is_path = all(len(term.children) < 2 for term in self.cards)
        self._arrange(downwards=True)
        if (width := self.size.real) > _WIDEST:
            self._arrange(downwards=False)
            if self.size.real > width:
                self._arrange(downwards=True)

    def _arrange(self, downwards: bool) -> None:
        self.downwards = downwards
        along, length = self._place_levels()
        across, breadth = self._place_strips()
        for term, card in self.cards.items():
            card.centre = self._point(along[card], across[term])
        self.size = self._point(length, breadth)
        if self.heading:
            self.size += complex(0, _HEADING)

    def _point(self, along: float, across: float) -> complex:
        return complex(across, along) if self.downwards else complex(along, across)

    def _levels(self) -> list[list[_Card]]:
        levels = []
        terms = [next(iter(self.cards))]
        while terms:
            levels.append([self.cards[term] for term in terms])
            terms = [child for term in terms for child in term.children]
        return levels

    def _place_levels(self) -> tuple[dict[_Card, float], float]:
        """Size the cards. Return how far along the tree the centre of each is, and the tree's length."""
        widest_of_all = max(card.least_width for card in self.cards.values())
        along, end = {}, 0.0
        for depth, level in enumerate(self._levels()):
            width = widest_of_all if self.is_path else max(card.least_width for card in level)
            height = max(card.least_height for card in level)
            if self.downwards:
                gap, thickness = float(_LEVEL_GAP_DOWN), float(height)
            else:
                gap, thickness = _LEVEL_GAP_ACROSS + max(card.separator_width for card in level), width
            start = end + gap if depth else 0
            for card in level:
                card.width = card.least_width if self.downwards and not self.is_path else width
                card.height = height if self.downwards else card.least_height
                along[card] = start + thickness / 2
            end = start + thickness
        return along, end

    def _place_strips(self) -> tuple[dict[Term, float], float]:
        """Return how far across the tree the centre of each card is, and the tree's breadth."""
        strip: dict[Term, float] = {}
        for term, card in reversed(self.cards.items()):
            own = card.width + _GAP if self.downwards else card.height + _GAP / 2
            strip[term] = max(own, sum(strip[child] for child in term.children))
        root = next(iter(self.cards))
        across = {root: strip[root] / 2}
        for term in self.cards:
            start = across[term] - sum(strip[child] for child in term.children) / 2
            for child in term.children:
                across[child] = start + strip[child] / 2
                start += strip[child]
        return across, strip[root]

    def draw(self, sheet: Sheet, corner: complex) -> None:
        if self.heading:
            middle = corner.real + self.size.real / 2
            sheet.write(middle, corner.imag + 10, self.heading, _SMALL_FONT, "muted", bold=True)
            corner += complex(0, _HEADING)
        for term, card in self.cards.items():
            if term.parent:
                self._draw_edge(sheet, corner, self.cards[term.parent], card)
        for card in self.cards.values():
            card.draw(sheet, corner + card.centre)

    def _draw_edge(self, sheet: Sheet, corner: complex, parent: _Card, child: _Card) -> None:
        """Fork just past the parent, and put the separator halfway along its last stretch."""
        start, end = corner + parent.centre, corner + child.centre
        if self.downwards:
            fork = start.imag + parent.height / 2 + 11
            bends = [(start.real, fork), (end.real, fork)]
            above_child = _LEVEL_GAP_DOWN / 2 if self.is_path else 23
            x, y = end.real, end.imag - child.height / 2 - above_child
        else:
            fork = start.real + parent.width / 2 + _GAP
            bends = [(fork, start.imag), (fork, end.imag)]
            x, y = (fork + end.real - child.width / 2) / 2, end.imag
        sheet.shape([(start.real, start.imag), *bends, (end.real, end.imag)], None, "prefix", 1.5)
        sheet.shape(box(x, y, child.separator_width, _PILL_HEIGHT, _PILL_HEIGHT / 2), "prefix-wash")
        sheet.write(x, y, child.separator, _SMALL_FONT, "prefix")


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
    width = max((end.real for end in ends), default=0)
    top = _MARGIN + _TITLE_HEIGHT
    bottom = top + max(end.imag for end in ends) + _LEGEND_HEIGHT if trees else 2 * _MARGIN

    title = _title(explanation)
    used = {card.style for tree in trees for card in tree.cards.values()}
    legend = {
        style: 44 + text_width(style.legend, _SMALL_FONT) for style in _STYLES.values() if style in used
    }
    middle = max(width, _BOLD * text_width(title), sum(legend.values())) / 2 + _MARGIN
    sheet = Sheet(2 * middle, bottom + _MARGIN)
    sheet.write(middle, _MARGIN + 6, title, FONT_SIZE, bold=True)
    for tree, corner in zip(trees, corners, strict=True):
        tree.draw(sheet, corner + complex(middle - width / 2, top))
    _draw_legend(sheet, legend, middle, bottom - 7)
    return sheet


def _draw_legend(sheet: Sheet, widths: dict[_CardStyle, float], middle: float, y: float) -> None:
    swatch_width, swatch_height = 22, 13
    x = middle - sum(widths.values()) / 2 + _GAP / 2
    for style, width in widths.items():
        swatch = box(x + swatch_width / 2, y, swatch_width, swatch_height, radius=4)
        sheet.shape(swatch, style.fill, style.outline, 1.2, style.dashes)
        sheet.write(x + swatch_width + 6, y, style.legend, _SMALL_FONT, "muted", align="left")
        x += width


def _side_by_side(sizes: list[complex]) -> list[complex]:
    """Return top left corners in one row, unless that would be too wide."""
    *lefts, row_width = accumulate((size.real + _GAP for size in sizes), initial=0.0)
    if row_width > 1.5 * _WIDEST:
        return pack(sizes, _GAP)
    return [complex(left, 0) for left in lefts]


def _title(explanation: Explanation) -> str:
    total = counted(explanation.count, "DAG")
    if explanation.against_class:
        return f"{total}: {arrow(explanation.against_class[0])} reverses an edge that the class fixes"
    if not explanation:
        return f"{total}: there is no undirected edge, and so no clique tree"
    if 1 < len(explanation) <= _MOST_FACTORS:
        return f"{' × '.join(short(component.count) for component in explanation)} = {total}"
    return total
