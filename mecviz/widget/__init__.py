"""The explorer. Panels turn a session into HTML; `static/` shows it and sends taps back."""
