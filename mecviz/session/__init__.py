"""What an explorer holds and what each action means. Nothing here needs a widget."""
