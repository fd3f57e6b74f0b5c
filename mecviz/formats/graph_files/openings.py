"""What the patterns that recognise a file by its first words share."""

import re

COMMENTS = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"  # and space, as may stand before a file's first word


def opens_with(pattern: str, text: str) -> bool:
    """Whether the text begins so, in either case."""
    return re.match(pattern, text, re.IGNORECASE) is not None
