"""Why: the count as the paper's sum."""
