"""Every control of the Data tab."""

import pytest
from app.user import unused_actions

ROWS = (f"{i % 7 + 1},{i * i % 11 + 1},{i % 5 + 1},{'xy'[i % 2]}" for i in range(40))
PASTED = [("paste", {"text": "\n".join(["a,b,c,group", *ROWS]), "use": "knowledge"})]
WAYS_IN = [[("show_tab", "data")], PASTED, [*PASTED, ("choose_data",)]]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("tabs.data", WAYS_IN) == {
        "check_all_claims",
        "pick_targets",
    }  # which other tests have
