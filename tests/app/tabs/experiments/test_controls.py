"""Every control of the Experiments tab."""

import pytest
from app.user import unused_actions

ASKED = [("show_tab", "question"), ("tap_node", 0), ("tap_node", 1)]
PLANNING = [("show_tab", "experiments"), ("pick_mode", "plan")]
PAIR = [("show_tab", "experiments"), ("aim_at_set", [0, 1])]
STAR = "; ".join(f"g -- {leaf}" for leaf in "hijklmn")
NEED_DATA_OR_A_LARGE_GRAPH = {"weigh_groups", "record_likeliest", "record_and_learn_again", "want_means"}
WAYS_IN = [
    [("show_tab", "experiments")],
    [("show_tab", "experiments"), ("tap_node", 0), ("pick_outcome", 0)],
    [("show_tab", "experiments"), ("pick_mode", "challenge")],
    [("show_tab", "experiments"), ("pick_mode", "compare")],
    [("show_tab", "experiments"), ("start_comparing", {"truths": "1", "seed": "0"})],
    [("show_tab", "experiments"), ("show_lab_options", True)],
    [("show_tab", "experiments"), ("collect_rows", 0, 1)],
    [("show_tab", "experiments"), ("tick_result", 0)],
    [("type_edges", {"knowledge": STAR}), ("show_tab", "experiments"), ("tick_result", 6)],
    [("show_tab", "experiments"), ("pick_size", "2")],
    [*PAIR, ("pick_outcome", 0)],
    [*PAIR, ("direct_result",)],
    [*PLANNING, ("pick_goal", "spend")],
    [*PLANNING, ("show_costs", True)],
    [*ASKED, ("show_tab", "experiments")],
]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("tabs.experiments", WAYS_IN) == NEED_DATA_OR_A_LARGE_GRAPH
