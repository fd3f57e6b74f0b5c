"""Question: whether one node affects another, or is independent of it."""
