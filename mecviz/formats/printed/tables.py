"""Printed tables and matrices, without their rules, titles and wrapping. Lines keep their numbers."""

import re

from mecviz.formats.source import cut_short, filled_lines, line_at, top_lines

_SPACE = r"[^\S\n]"
_LEFT_OUT = re.compile(  # how tibbles, R and data.table say so; the others print dots
    rf"^{_SPACE}*+(?:# [ℹi…. ]++(?:with )?[\d,]++ more \w++|\[ reached .*|---(?= *+\n *+\d++:))", re.MULTILINE
)
_FURNITURE = re.compile(
    rf"^{_SPACE}*+(?:Adjacency Matrix (?:'amat'|G:).*|G\[i,j\] = .*|# A tibble: .*"
    r"|\d++ x \d++ sparse Matrix .*"
    rf"|shape: \(\d++, \d++\)|\[\d++ rows x \d++ columns\]|(?:<(?!NA>)[a-z]{{3,7}}>{_SPACE}*+){{2,}}+)$",
    re.MULTILINE,
)
_TYPES_BY_POLARS = re.compile(r"^ *+│ --- .*\n.*", re.MULTILINE)
_RULE = re.compile(r"^(?=.*?(?:--|==|──|══|[|:]-))(?:[|+:=─-╿-]|[^\S\n])++$", re.MULTILINE)
_BORDER = re.compile(rf"^{_SPACE}*+\|(.*)\|{_SPACE}*+$", re.MULTILINE)
_EMPHASIS = re.compile(r"\*\*([^*|\n]++)\*\*|`([^`|\n]++)`|\\(?=_)")
_ROW_LABEL = re.compile(r"^( *+)(?:\[(\d++),\]|(\d++):)(?= )", re.MULTILINE)
_COLUMN_LABEL = re.compile(r"\[,(\d++)\]")


def plain(text: str) -> str:
    if left_out := _LEFT_OUT.search(text):
        raise cut_short(line_at(text, left_out.start()), left_out[0])
    text = _FURNITURE.sub("", text)
    top = top_lines(text)
    if any(map(_RULE.fullmatch, top[1:6])):
        text = _RULE.sub("", _TYPES_BY_POLARS.sub("\n", text))
        text = _BORDER.sub(r"\1", re.sub("[│┆┃║]", "|", text))
        return _EMPHASIS.sub(r"\1\2", text)
    if any(map(_ROW_LABEL.match, top[1:])):
        text = _ROW_LABEL.sub(lambda label: (label[1] + (label[2] or label[3])).ljust(len(label[0])), text)
    if any(map(_COLUMN_LABEL.match, top)):
        text = _COLUMN_LABEL.sub(r"  X\1", text)
    return _unwrapped(text)


def _unwrapped(text: str) -> str:
    """Join the blocks that a wide table was printed in. Each has a header, and the same row labels."""
    top = [line.removesuffix("\\") for line in top_lines(text)[:2]]
    if len(top) < 2 or len(top[0].split()) + 1 != len(top[1].split()):
        return text
    labels = [line.split(maxsplit=1)[0] for _, line in filled_lines(text)]
    heights = (height for height in range(2, len(labels) // 2 + 1) if labels[height + 1] == labels[1])
    height = next((height for height in heights if not len(labels) % height), None)
    if not height or any(label != labels[i % height] for i, label in enumerate(labels) if i % height):
        return text
    numbers, rows = zip(*((n, line.removesuffix("\\")) for n, line in filled_lines(text)), strict=True)
    if any(len(rows[i].split()) + 1 != len(rows[i + 1].split()) for i in range(0, len(rows), height)):
        return text
    joined = [" ".join(rows[::height])]
    joined += (
        labels[i] + "".join(row[len(labels[i]) :] for row in rows[i::height]) for i in range(1, height)
    )
    return "\n" * (numbers[0] - 1) + "\n".join(joined)
