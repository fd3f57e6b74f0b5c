"""Open / save."""
