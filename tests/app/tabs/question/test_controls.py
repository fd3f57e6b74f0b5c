"""Every control of the Question tab."""

import pytest
from app.user import unused_actions

ASKED = [("show_tab", "question"), ("tap_node", 0), ("tap_node", 1)]
WAYS_IN = [
    [*ASKED, ("pick_case", 0)],
    [*ASKED, ("tap_for", "adjusted")],
    [*ASKED, ("pick_kind", "independence"), ("tap_node", 2)],
    [("show_tab", "question"), ("pick_kind", "independence")],
]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("tabs.question", WAYS_IN) == {
        "type_node",
        "show_paragraph",
        "draw_question",
        "keep_own_arrows",
    }  # which other tests have
