"""Give each role a colour, after Okabe and Ito's colour-blind-safe set, and each kind of edge a stroke."""

from typing import NamedTuple

_ROLES = {
    # role: (light, dark). Light values are all different, so a figure's SVG can be mapped back to roles.
    "paper": ("#ffffff", "#16181c"),
    "ink": ("#1f2328", "#e8eaed"),
    "muted": ("#59636e", "#a3adb8"),
    "border": ("#d8dde3", "#3a4048"),
    "wash": ("#f3f5f7", "#23272d"),
    "undecided": ("#949ead", "#7f8a99"),
    "unaffected": ("#c3c9d3", "#59626f"),
    "assumed": ("#006aa6", "#56b4e9"),
    "assumed-wash": ("#e1eff9", "#17344a"),
    "implied": ("#c05200", "#f5923e"),
    "revealed": ("#6a3fb5", "#bfa1ff"),
    "revealed-wash": ("#eee7fa", "#33284f"),
    "clique": ("#007a5a", "#3fd0a2"),
    "clique-wash": ("#e0f3ec", "#143a30"),
    "prefix": ("#a5367f", "#f08fca"),
    "prefix-wash": ("#f8deee", "#48213b"),
    "asked": ("#8a5a00", "#f2c14e"),
    "asked-wash": ("#fff2cf", "#453510"),
    "conflict": ("#c1121f", "#ff7b82"),
    "conflict-wash": ("#fde7e8", "#4a1d21"),
    # The guide's four nodes: two dark and two light, in hues that no edge has.
    "coffee": ("#7a4a2b", "#d2a07a"),
    "stress": ("#e8b420", "#e8c84a"),
    "sleep": ("#2b3a80", "#9aa8f5"),
    "focus": ("#2fbfd0", "#4fd3e3"),
}
LIGHT = {role: light for role, (light, _) in _ROLES.items()}
DARK = {role: dark for role, (_, dark) in _ROLES.items()}

HEAD_WIDTH = 0.92  # of an arrowhead, over its length


class Stroke(NamedTuple):
    legend: str
    colour: str  # a role
    width: float
    dashes: tuple[float, ...] = ()
    pointed: bool = True

    @property
    def head(self) -> float:
        """Return the length of its arrowhead."""
        return 8 + 1.6 * self.width


STROKES = {
    "undecided": Stroke("undecided", "undecided", 2.5, pointed=False),
    "compelled": Stroke("fixed by the class", "ink", 1.6),
    "assumed": Stroke("assumed", "assumed", 5),
    "implied": Stroke("implied", "implied", 3, (8, 5)),
    # Only what a real experiment showed has a solid line. The nodes that were set have a double ring.
    "revealed": Stroke("simulated", "revealed", 4, (16, 4)),
    "supposed": Stroke("supposed", "revealed", 4, (4, 5)),
    "recorded": Stroke("recorded", "revealed", 4),
    "reversible": Stroke("reversible", "muted", 2.5, (7, 4)),  # a drawn arrow that the class leaves open
    "shown": Stroke("", "clique", 3, (2, 4)),  # by a panel, such as the arrows of one DAG
    "chosen": Stroke("in this DAG", "clique", 3),
    "conflict": Stroke("in conflict", "conflict", 5, (3, 4)),
}
TARGET_LEGEND = "set in an experiment"
CLIQUE_LEGENDS = {"in": "K-consistent: can come first", "out": "cannot", "prefix": "forbidden prefix"}
