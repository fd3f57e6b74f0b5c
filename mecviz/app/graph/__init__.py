"""The graph's card: drawing it, tapping it and editing it."""
