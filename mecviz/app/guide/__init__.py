"""The guide: scenes that teach the subject with the explorer's own panels, while the user's work waits."""
