"""The seeded user of `user.py` does whatever Hypothesis draws, and then works every control."""

import pytest
from app.user import User, unused_actions
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test


@pytest.mark.slow
def test_the_count_and_the_truth_survive_any_use(monkeypatch):
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 1e6)
    run_state_machine_as_test(
        User,
        settings=settings(
            max_examples=30,
            stateful_step_count=40,
            phases=[Phase.generate],  # shrinking would take minutes
            derandomize=True,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
    assert User.detours and User.learned_under_knowledge and User.statements_checked > 200


# For each folder of the app, the messages that bring up its controls, and the actions that other tests have.
CONTROLS = {
    "runtime": (
        [[("type_edges", {"knowledge": "a -- e"}), ("tap_node", 0)], [("show_tab", "edges")]],
        {"resize", "follow_link", "list_more"},
    ),
    "graph": (
        [
            [],
            [("edit", True)],
            [("edit", True), ("tap_node", 0)],
            [("edit", True), ("tap_edge", 0, 1)],
            [("tap_edge", 0, 1)],
            [("show_tiers", True)],
        ],
        set(),
    ),
    "tree": (
        [
            [("tap_node", 0)],
            [("type_edges", {"knowledge": "a -- e"}), ("tap_node", 5)],
            [("type_edges", {"knowledge": "a -- e"}), ("tap_node", 0), ("enter_subproblem", [0, 1, 2, 3], 4)],
        ],
        set(),
    ),
    "tabs.edges": ([[("show_tab", "edges")]], set()),
    "tabs.steps": ([[("show_tab", "steps"), ("play", True)]], set()),
    "tabs.mend": ([[("type_edges", {"knowledge": "a -> b -> c -> a"})]], set()),
}


@pytest.mark.slow
@pytest.mark.parametrize("folder", CONTROLS)
def test_the_same_user_works_every_control(folder):
    ways_in, tested_elsewhere = CONTROLS[folder]
    assert unused_actions(folder, ways_in) == tested_elsewhere
