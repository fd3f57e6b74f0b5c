"""The pictures of the guide, which the answer to an exercise uses too. They know nothing of a session."""
