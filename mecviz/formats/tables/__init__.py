"""Edge tables and matrices."""
