"""Experiments: choosing, simulating, recording and planning them, and the challenge."""
