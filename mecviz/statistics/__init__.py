"""Numbers in and numbers out. NumPy may speed up a sum over rows, and nothing needs it."""
