"""Saved work, as a file or a link. docs/saved-work.md defines both."""
