"""What a console printed, turned back into text that a reader takes. Nothing is evaluated."""
