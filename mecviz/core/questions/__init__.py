"""Causal questions about a class, in names."""
