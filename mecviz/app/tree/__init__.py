"""The clique tree's card."""
