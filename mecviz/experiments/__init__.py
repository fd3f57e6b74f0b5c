"""Interventions on integer vertices: their outcomes, strategies for choosing them, and par."""
