"""Edges: what each direction of an edge would leave."""
