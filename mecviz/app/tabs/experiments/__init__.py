"""Experiments: choosing and running them, and the challenge."""
