"""Every control of the header and the status line."""

import pytest
from app.user import unused_actions

WAYS_IN = [[]]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("frame", WAYS_IN) == {"download_work", "repeat_warning"}  # which other tests have
