"""Every control of the DAGs tab."""

import pytest
from app.user import unused_actions

WAYS_IN = [[("show_tab", "dags")]]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("tabs.dags", WAYS_IN) == set()
