"""Causal questions about a class: effects, adjustment, independence."""
