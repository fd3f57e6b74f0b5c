"""Draw a clique's box: its nodes, its orders and its part of the count."""

from functools import partial

from mecviz.core.explanation import Term
from mecviz.figures.drawing.cliques import DASHES
from mecviz.figures.drawing.legend import LegendKey
from mecviz.figures.drawn_tree import DrawnClique, Fate, Order
from mecviz.figures.sheets.sheet import Sheet, box
from mecviz.figures.sizes import BOLD_SLACK, SLACK, shortened, text_width, wrapped
from mecviz.text import listed

PILL_FONT, PILL_HEIGHT = 12, 20  # of a separator

_NAME_FONT, _SMALL_FONT = 14, 12
_HEAD, _LINE = 26, 16  # heights
_PADDING_X, _PADDING_Y, _RADIUS = 14, 9, 9
_WIDEST_NAME, _WIDEST_REMARK = 160, 380
_NAME_GAP, _BAND_GAP, _HEAD_GAP = 8, 5, 24
_TILE_HEIGHT, _TILE_GAP, _BLANK_TILE = 20, 3, 16
_TILES_A_ROW = 12
_BAR = 14

_TILES = {  # fill, outline, lettering
    "counted": ("clique", "clique", "paper"),
    "forbidden": ("prefix-wash", "prefix", "prefix"),
    "against": ("paper", "undecided", "muted"),
}
_LEGENDS: dict[Fate, str] = {
    "counted": "a counted order",
    "forbidden": "starts with a forbidden prefix",
    "against": "against the knowledge",
}
_REMARKS = {"counted": "clique", "forbidden": "prefix", "against": "muted", "out": "muted"}


class CliqueCard:
    """Holds a clique's box, and the separator on the edge that leads to it."""

    def __init__(self, term: Term, is_selected: bool) -> None:
        self.clique = clique = DrawnClique(term)
        self._is_selected, self._is_out = is_selected, clique.standing == "out"
        self._groups = [
            [shortened(name, _WIDEST_NAME, _NAME_FONT) for name in group] for group in clique.groups
        ]
        self._root = "root" if term.children and not term.parent else ""
        self._orders = () if self._is_out else clique.orders
        self._remarks = [
            (_REMARKS[role], line)
            for role, words in clique.remarks
            for line in wrapped(words, _WIDEST_REMARK, _SMALL_FONT, most=3)
        ]
        self.separator = shortened(f"shares {listed(term.separator, 4)}", _WIDEST_REMARK, PILL_FONT)
        self.separator_width = text_width(self.separator, PILL_FONT) * SLACK + 14 if term.parent else 0.0

        lettering = max(
            (text_width("".join(clique.lettering(order)), _SMALL_FONT) for order in self._orders), default=0
        )
        self._tile = max(_BLANK_TILE, SLACK * lettering + 6)
        rows = -(-len(self._orders) // _TILES_A_ROW)
        self._orders_height = 0 if self._is_out else rows * (_TILE_HEIGHT + _TILE_GAP) or _BAR + _TILE_GAP
        head = self._names_end(len(self._groups)) + _slot(self._root) + _HEAD_GAP + _slot(clique.product)
        tiles = min(len(self._orders), _TILES_A_ROW) * (self._tile + _TILE_GAP) - _TILE_GAP
        remarks = max(text_width(line, _SMALL_FONT) for _, line in self._remarks) * SLACK
        self.least_width = max(head, tiles, remarks, self.separator_width) + 2 * _PADDING_X
        self.least_height = (
            _HEAD + 2 * _TILE_GAP + self._orders_height + _LINE * len(self._remarks) + 2 * _PADDING_Y
        )
        # The tree sets these three when it is arranged.
        self.centre = 0j
        self.width: float = self.least_width
        self.height: float = self.least_height

    def draw(self, sheet: Sheet, at: complex) -> None:
        outline, weight = (
            box(at.real, at.imag, self.width, self.height, _RADIUS),
            3.5 if self._is_selected else 1.5,
        )
        sheet.shape(outline, "wash" if self._is_out else "paper")
        if self.clique.standing == "in":
            sheet.shape(outline, "clique-wash", alpha=0.9 if self._is_selected else 0.4)
        sheet.shape(
            outline, None, "muted" if self._is_out else "clique", weight, DASHES if self._is_out else ()
        )
        left, room = at.real - self.width / 2 + _PADDING_X, self.width - 2 * _PADDING_X
        y = at.imag - self.height / 2 + _PADDING_Y
        self._draw_head(sheet, left, y + _HEAD / 2, room)
        y += _HEAD + _TILE_GAP
        if self._orders:
            self._draw_tiles(sheet, left, y)
        elif not self._is_out:
            self._draw_bar(sheet, left, y, room)
        y += self._orders_height + _TILE_GAP
        for i, (colour, line) in enumerate(self._remarks):
            sheet.write(left, y + _LINE * (i + 0.5), line, _SMALL_FONT, colour, align="left")

    def fates(self) -> set[Fate]:
        return set() if self._is_out else {fate for fate, count in self.clique.tally.items() if count}

    def _names_end(self, groups: int) -> float:
        """Measure from the box's padding to the end of so many groups of names."""
        names = sum(_slot(name) for group in self._groups[:groups] for name in group)
        return _slot(self.clique.sign) + _BAND_GAP * (len(self._groups) - 1 + groups) + names

    def _draw_head(self, sheet: Sheet, left: float, y: float, room: float) -> None:
        """Each name is centred in a slot of its own, so that the bands fit in any font."""
        colour, prefixes = "muted" if self._is_out else "clique", len(self._groups) - 1
        sheet.write(left, y, self.clique.sign, _NAME_FONT, colour, align="left", bold=True)
        for i in reversed(range(prefixes)):
            start = left + _slot(self.clique.sign) + _BAND_GAP * (prefixes - 1 - i)
            width, height = left + self._names_end(i + 1) - start, max(18, _HEAD - 4 * (prefixes - 1 - i))
            sheet.shape(box(start + width / 2, y, width, height, height / 2), "prefix-wash", "prefix")
        for i, group in enumerate(self._groups):
            x = left + self._names_end(i)
            for name in group:
                sheet.write(
                    x + _slot(name) / 2, y, name, _NAME_FONT, "prefix" if i < prefixes else colour, bold=True
                )
                x += _slot(name)
        if self._root:
            sheet.write(
                left + self._names_end(prefixes + 1), y, self._root, _SMALL_FONT, "muted", align="left"
            )
        sheet.write(left + room, y, self.clique.product, _NAME_FONT, align="right")

    def _draw_tiles(self, sheet: Sheet, left: float, top: float) -> None:
        for i, order in enumerate(self._orders):
            row, column = divmod(i, _TILES_A_ROW)
            x = left + (self._tile + _TILE_GAP) * column + self._tile / 2
            self._draw_tile(
                sheet, order, complex(x, top + (_TILE_HEIGHT + _TILE_GAP) * row + _TILE_HEIGHT / 2)
            )

    def _draw_tile(self, sheet: Sheet, order: Order, at: complex) -> None:
        _draw_block(sheet, order.fate, at, self._tile, _TILE_HEIGHT)
        if words := "".join(self.clique.lettering(order)):
            sheet.write(at.real, at.imag, words, _SMALL_FONT, _TILES[order.fate][2])

    def _draw_bar(self, sheet: Sheet, x: float, top: float, room: float) -> None:
        tally = {fate: count for fate, count in self.clique.tally.items() if count}
        spare, total = room - len(tally) * 3 * _TILE_GAP, sum(tally.values())
        for fate, count in tally.items():
            width = 2 * _TILE_GAP + spare * (count / total)  # so that the smallest part shows
            _draw_block(sheet, fate, complex(x + width / 2, top + _BAR / 2), width, _BAR)
            x += width + _TILE_GAP


def keys_of(fates: set[Fate]) -> list[LegendKey]:
    return [
        LegendKey(words, _BLANK_TILE, partial(_draw_swatch, fate))
        for fate, words in _LEGENDS.items()
        if fate in fates
    ]


def _slot(name: str) -> float:
    return text_width(name, _NAME_FONT) * (BOLD_SLACK + 1) / 2 + _NAME_GAP


def _draw_swatch(fate: Fate, sheet: Sheet, at: complex, zoom: float) -> None:
    _draw_block(sheet, fate, at + _BLANK_TILE / 2, _BLANK_TILE, _BAR)


def _draw_block(sheet: Sheet, fate: Fate, at: complex, width: float, height: float) -> None:
    fill, outline, _ = _TILES[fate]
    sheet.shape(box(at.real, at.imag, width, height, 3), fill, outline)
    if fate == "against":
        across, up = width / 2 - 2, height / 2 - 2
        sheet.shape([(at.real - across, at.imag + up), (at.real + across, at.imag - up)], None, outline)
