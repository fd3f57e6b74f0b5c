"""Data: the class beside measurements, or beside simulated rows."""
