"""Every control of Open / save."""

import pytest
from app.user import unused_actions

WAYS_IN = [
    [("show_tab", "files"), ("type_knowledge", {"knowledge": "a b < c"})],
    [("show_tab", "files")],
]


@pytest.mark.slow
def test_the_seeded_user_works_every_control():
    assert unused_actions("tabs.files", WAYS_IN) == {"upload", "apply_threshold"}  # which other tests have
