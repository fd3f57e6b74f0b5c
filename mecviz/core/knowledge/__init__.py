"""What the user said, and what it means for each graph."""
