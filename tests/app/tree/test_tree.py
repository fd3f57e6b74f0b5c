"""The clique tree's card."""

from page import text

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_rerooting_and_subproblems():
    explorer = mecviz.explore()
    explorer.reroot([5, 6, 7])
    assert "24 + 40 + 40 = 104" in text(explorer, "panel")
    explorer.select([3, 4, 5, 6], forced=True)
    assert explorer.selected == tuple("3456") and len(explorer.children[0].marks["halo"]) == 4
    explorer.open_subproblem([5, 6, 7], 1)
    assert "With {5, 6, 7} first, {1, 2} is left to orient, in 2 ways." in text(explorer, "panel")
    explorer.orient(3, 6)  # which rules that clique out
    assert "ruled out by 3 → 6" in text(explorer, "tree")


def test_a_selection_goes_with_its_subproblem():
    explorer = mecviz.explore()
    explorer.open_subproblem([5, 6, 7], 1)
    explorer.select([1, 2])
    explorer.orient(3, 6)
    assert explorer.selected is None
    explorer.undo()
    assert explorer.selected is None and "With {5, 6, 7} first" not in text(explorer, "panel")


def test_the_tree_shows_that_components_multiply():
    assert "2 components: 56 × 6 = 336" in text(mecviz.explore(mecviz.example("sachs")), "tree")
