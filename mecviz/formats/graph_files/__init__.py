"""The graph files of other programs."""
