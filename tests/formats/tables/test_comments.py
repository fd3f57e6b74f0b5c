"""A row behind # is a comment where it cannot be a row of the table, and is warned of where it can."""

import pytest

from mecviz import MEC, load

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "text",
    [
        "from,to\n# draft\nrain,mud",
        "from,to\n# draft, not final, ask first\nrain,mud",
        "from;to\nrain;mud\n# draft, not final",
        "from to\n# draft\nrain mud",
        "from to\nrain mud\n# a draft, not final",
        "# from,to\nfrom,to\nrain,mud",
        "n1,mark,n2\n# one, two, three, four\nrain,->,mud",
    ],
)
def test_what_cannot_be_a_row_is_a_comment(text):
    assert load(text).nodes == ("rain", "mud")
    assert load("rain -- mud").given(text).knowledge == (("rain", "mud"),)


@pytest.mark.parametrize(
    "row", ["# draft, not final", "# of visits,cost", "#hose,mud", "// draft, not final", "# draft,"]
)
def test_what_can_be_either_is_read_and_warned_of(row):
    with pytest.warns(UserWarning, match=f"Line 2, “{row}”, was read as a row. If it is a comment"):
        assert load(f"from,to\n{row}\nrain,mud").nodes[0] == row.partition(",")[0]


def test_a_comment_after_a_row_is_warned_of():
    with pytest.warns(UserWarning, match="“mud # unsure” was read as one name"):
        load("from,to\nrain,mud # unsure\nhose,mud")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('from,to\n"# of visits",cost', "# of visits"),
        ("from,to\n# of visits,cost\nage,# of visits", "# of visits"),
        ("from,to\nage,#bathroom", "#bathroom"),
        ("from,to\nitem #1,score", "item #1"),
        (MEC(nodes=["# x", "#", "a # b"]).export("csv"), "# x"),
    ],
)
def test_what_is_plainly_a_name_has_no_warning(text, name):
    assert name in load(text).nodes
