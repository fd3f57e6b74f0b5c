"""Around the cards: the header, the status line, the plot, the glossary and Share."""
