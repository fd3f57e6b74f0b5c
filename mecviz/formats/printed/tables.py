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
    """A printed table as rows of cells. Raises MecvizError if the print left some out."""
    if left_out := _LEFT_OUT.search(text):
        raise cut_short(line_at(text, left_out.start()), left_out[0])
    text = _FURNITURE.sub("", text)
    top = top_lines(text)
    if any(map(_RULE.fullmatch, top[1:6])):
        text = _RULE.sub("", _TYPES_BY_POLARS.sub("\n", text))
        text = _BORDER.sub(r"\1", re.sub("[│┆┃║]", "|", text))
        return _EMPHASIS.sub(r"\1\2", text)
    if any(map(_ROW_LABEL.match, top[1:])):
        text = _ROW_LABEL.sub(_bare_row_label, text)
    if any(map(_COLUMN_LABEL.match, top)):
        text = _COLUMN_LABEL.sub(r"  X\1", text)
    return _joined(text)


def _bare_row_label(label: re.Match[str]) -> str:
    """`[1,]` or `1:` as `1`, at the same width."""
    indent, in_brackets, before_colon = label.groups()
    return (indent + (in_brackets or before_colon)).ljust(len(label[0]))


def _joined(text: str) -> str:
    """Join the blocks that a wide table was printed in. Each has a header, and the same row labels."""
    top = [line.removesuffix("\\") for line in top_lines(text)[:2]]  # pandas ends a header that goes on so
    if len(top) < 2 or not _is_header_of(*top):
        return text
    labels = [line.split(maxsplit=1)[0] for _, line in filled_lines(text)]
    height = _height_of_blocks(labels)
    if height is None:
        return text
    lines = [line.removesuffix("\\") for _, line in filled_lines(text)]
    if not all(_is_header_of(lines[i], lines[i + 1]) for i in range(0, len(lines), height)):
        return text
    joined = [" ".join(lines[::height])]
    for i in range(1, height):
        joined.append(labels[i] + "".join(line.removeprefix(labels[i]) for line in lines[i::height]))
    first_line, _ = next(filled_lines(text))
    return "\n" * (first_line - 1) + "\n".join(joined)


def _is_header_of(header: str, row: str) -> bool:
    """A printed header has no word above the row labels."""
    return len(header.split()) + 1 == len(row.split())


def _height_of_blocks(labels: list[str]) -> int | None:
    """After how many lines, the header's included, the row labels begin again; None if they do not."""
    for height in range(2, len(labels) // 2 + 1):
        if len(labels) % height == 0 and labels[height + 1] == labels[1]:
            repeats = all(label == labels[i % height] for i, label in enumerate(labels) if i % height)
            return height if repeats else None
    return None
