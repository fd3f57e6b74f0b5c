"""What a learner does in each scene, for the tests with a browser and without.

A move is the label of a button. On the explorer's own graph, it is an edge to tap towards its second node.
"""


def label_of(story):
    """Name a small story as a screen reader does, from its arrows written as "stress>coffee …"."""
    arrows = sorted((arrow.split(">") for arrow in story.split()), key=sorted)
    return ", ".join(f"{a} to {b}" for a, b in arrows)


MOVES = {
    "coffee": [],
    "lines": ["stress", "sleep"],
    "stories": [
        *("stress → coffee", "coffee → sleep", "sleep → stress", "sleep → focus"),
        *("stress → sleep", "focus → sleep"),
    ],
    "disagree": [
        label_of("stress>coffee stress>sleep sleep>coffee sleep>focus"),
        label_of("stress>coffee stress>sleep coffee>sleep sleep>focus"),
        label_of("coffee>stress stress>sleep coffee>sleep sleep>focus"),
        label_of("coffee>stress sleep>stress coffee>sleep sleep>focus"),
    ],
    "assume": ["stress → coffee", "sleep → focus"],
    "settle": ["stress → sleep", "coffee → sleep"],
    "adjust": ["sleep", "stress"],
    "shapes": [],
    "middle": ["Keep those who sleep alike"],
    "alike": [],
    "eight": [
        label_of("stress>coffee stress>sleep coffee>sleep sleep>focus"),
        label_of("stress>coffee stress>sleep coffee>sleep focus>sleep"),
        label_of("stress>coffee stress>sleep sleep>coffee focus>sleep"),
        label_of("coffee>stress stress>sleep coffee>sleep focus>sleep"),
        label_of("coffee>stress sleep>stress coffee>sleep focus>sleep"),
    ],
    "rivals": ["Ask more people"] * 3,
    "implied": ["coffee → sleep"],
    "fixed": ["focus → sleep"],
    "experiment": ["coffee"],
    "rows": ["+10 people", "It moved", "+1 person", "+10 people", "It stayed"],
    "best": ["coffee", "stress", "focus", "sleep"],
    "challenge": ["sleep", "sleep", "stress", "mood"],
    "orders": ["coffee", "sleep", "stress"],
    "prefixes": [
        label_of("stress>coffee stress>sleep coffee>sleep sleep>focus"),
        label_of("stress>coffee sleep>stress sleep>coffee sleep>focus"),
    ],
    "cliques": ["{3, 4, 5, 6}"],
    "root": ["{5, 6, 7}", "Make root"],
    "consistent": [("3", "6")],
    "explorer": [("stress", "coffee")],
}
