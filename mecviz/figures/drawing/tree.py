"""Draw the rooted clique tree of every component, with each clique's part of the count."""

from collections.abc import Sequence
from itertools import accumulate

from mecviz.core.explanation import Component, Nodes, Term
from mecviz.errors import MecvizError
from mecviz.figures.drawing.card import PILL_FONT, PILL_HEIGHT, CliqueCard, keys_of
from mecviz.figures.drawing.legend import Legend
from mecviz.figures.layout.packing import pack
from mecviz.figures.sheets.sheet import Sheet, box, own_settings
from mecviz.figures.sizes import BOLD_SLACK, text_width
from mecviz.text import counted

MOST_CLIQUES = 300
_MARGIN = 14
_GAP = 16
_WIDEST = 1400  # a wider tree grows to the right instead of downwards, if that makes it narrower
_HEADING = 26
_TITLE_FONT, _TITLE_HEIGHT = 17, 32
_LEVEL_GAP_DOWN = 50
_LEVEL_GAP_ACROSS = 44  # and the widest separator


class _Tree:
    """Arranges a component's cards. Each level has one size, and each subtree a strip round its root."""

    def __init__(self, component: Component, heading: str, selected: Nodes | None) -> None:
        self.heading = heading
        self.cards = {term: CliqueCard(term, term.clique == selected) for term in component.terms}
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

    def _levels(self) -> list[list[CliqueCard]]:
        levels = []
        terms = [next(iter(self.cards))]
        while terms:
            levels.append([self.cards[term] for term in terms])
            terms = [child for term in terms for child in term.children]
        return levels

    def _place_levels(self) -> tuple[dict[CliqueCard, float], float]:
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
            sheet.write(middle, corner.imag + 10, self.heading, PILL_FONT, "muted", bold=True)
            corner += complex(0, _HEADING)
        for term, card in self.cards.items():
            if term.parent:
                self._draw_edge(sheet, corner, self.cards[term.parent], card)
        for card in self.cards.values():
            card.draw(sheet, corner + card.centre)

    def _draw_edge(self, sheet: Sheet, corner: complex, parent: CliqueCard, child: CliqueCard) -> None:
        """Fork just past the parent, and put the separator halfway along its last stretch."""
        start, end = corner + parent.centre, corner + child.centre
        if self.downwards:
            fork = start.imag + parent.height / 2 + 11
            bends = [(start.real, fork), (end.real, fork)]
            above_child = _LEVEL_GAP_DOWN / 2 if self.is_path else 20
            x, y = end.real, end.imag - child.height / 2 - above_child
        else:
            fork = start.real + parent.width / 2 + _GAP
            bends = [(fork, start.imag), (fork, end.imag)]
            x, y = (fork + end.real - child.width / 2) / 2, end.imag
        sheet.shape([(start.real, start.imag), *bends, (end.real, end.imag)], None, "prefix", 1.5)
        sheet.shape(box(x, y, child.separator_width, PILL_HEIGHT, PILL_HEIGHT / 2), "prefix-wash")
        sheet.write(x, y, child.separator, PILL_FONT, "prefix")


@own_settings()
def tree_figure(
    components: Sequence[Component], title: str, selected: Nodes | None = None, paper: type[Sheet] = Sheet
) -> Sheet:
    if sum(component.clique_count for component in components) > MOST_CLIQUES:
        raise MecvizError(f"The clique tree is too large to draw: the limit is {MOST_CLIQUES} cliques.")
    several = len(components) > 1
    trees = [_Tree(each, counted(each.count, "DAG") if several else "", selected) for each in components]
    corners = _side_by_side([tree.size for tree in trees])
    ends = [corner + tree.size for corner, tree in zip(corners, trees, strict=True)]
    width, top = max((end.real for end in ends), default=0), _MARGIN + _TITLE_HEIGHT
    bottom = top + max(end.imag for end in ends) if trees else 2 * _MARGIN

    fates = {fate for tree in trees for card in tree.cards.values() for fate in card.fates()}
    legend = Legend(keys_of(fates), max(width, BOLD_SLACK * text_width(title, _TITLE_FONT)))
    middle = legend.width / 2 + _MARGIN
    sheet = paper(2 * middle, bottom + legend.height + _MARGIN)
    sheet.write(middle, _MARGIN + 8, title, _TITLE_FONT, bold=True)
    for tree, corner in zip(trees, corners, strict=True):
        tree.draw(sheet, corner + complex(middle - width / 2, top))
    legend.draw(sheet, middle, bottom)
    return sheet


def _side_by_side(sizes: list[complex]) -> list[complex]:
    """Return top left corners in one row, unless that would be too wide."""
    *lefts, row_width = accumulate((size.real + _GAP for size in sizes), initial=0.0)
    if row_width > 1.5 * _WIDEST:
        return pack(sizes, _GAP)
    return [complex(left, 0) for left in lefts]
