"""Charts of counts and estimates."""
