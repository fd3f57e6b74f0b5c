"""What a learner does in each scene, for the tests with a browser and without.

A move is the label of a button, a node to tap as a 1-tuple, or an edge to tap towards its second node.
"""

ADD_ROWS = "+10 rows"
MOVES = {
    "coffee": [],
    "lines": [("sleep",)],
    "stories": ["DAG 2"],
    "disagree": ["coffee affects focus"],
    "assume": [("sleep", "focus")],
    "settle": [("coffee", "sleep")],
    "adjust": [("sleep",), ("stress",)],
    "shapes": [],
    "middle": ["Take b into account"],
    "alike": [],
    "implied": [("a", "b")],
    "fixed": [("wet", "slippery")],
    "experiment": [("coffee",)],
    "rows": [ADD_ROWS, ADD_ROWS, "Accept the likeliest"],
    "best": [("sleep",)],
    "challenge": [("c",), ("a",), ("e",)],
    "orders": [("b", "a"), ("a", "c")],
    "cliques": ["✓ {5, 6, 7}"],
    "prefixes": ["✓ {3, 4, 5, 6}"],
    "root": ["✓ {5, 6, 7}", "Make root"],
    "consistent": [("3", "6")],
    "explorer": [("coffee", "sleep")],
}
