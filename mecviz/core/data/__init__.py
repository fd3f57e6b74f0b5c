"""A class beside measurements, in names."""
