"""One file a panel: a function from the session to HTML, and the actions that its controls send."""
