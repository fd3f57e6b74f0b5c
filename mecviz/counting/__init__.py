"""Counting on integer vertices: the paper's Algorithms 1 to 3, the fast count, shares and samples."""
