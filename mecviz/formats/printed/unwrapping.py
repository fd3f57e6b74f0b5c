"""Takes off what a console, a document or a script put round a graph, from the outside in."""

import re
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats import detecting
from mecviz.formats.printed import lists, tables
from mecviz.formats.source import cut_short, excerpt, filled_lines, line_at, top_lines
from mecviz.formats.typed import modelstring
from mecviz.formats.typed.statements import EDGE_SIGN


class Unwrapped(NamedTuple):
    text: str
    format: str | None  # where the wrapper tells it
    wrapper: str  # the commands, names and titles that stood round the content, which may tell its meaning


_COLOUR = re.compile(r"\x1b\[[\d;]*+m")
_PROMPT = re.compile(r"(?:>>>|>|In \[\d++\]:)(?: |$)")
_CONTINUED = re.compile(r"(?:\+|\.\.\.:?)(?: |$)")
_OUTPUT_PREFIX = re.compile(r"[ \t]*+(?:##|#>)(?: |$)")
_OUT = re.compile(r"\s*+Out ?\[\d++\]:")
_CODE = re.compile(r"[\w.$@]++|.*\)")
_SETUP = re.compile(r"(?:\s*+(?:library\([\w.]++\)|import [\w. ,]++)(?=\n))*+")
_ASSIGNMENT = re.compile(r"\s*+[\w.]++\s*+(?:<-|=)(?![=~>-])")
_STRING = re.compile(
    r"\s*+(?:\[1\] |(?P<call>[\w.:]++)\(\s*+(?:\w++\s*+=\s*+)?)?r?"
    r"""(?P<quote>'''|\"\"\"|['"`])(?P<content>(?:\\.|(?!(?P=quote)).)*+)(?P=quote)\s*+(?P<rest>.*)""",
    re.DOTALL,
)
_END_OF_CALL = re.compile(r"(?:,\s*+[\w.]++\s*+=[^,()]++)*+\);?\s*+")
_OF_A_GRAPH = re.compile(r"[~{]|\[[^\[\]]++\]\s*+(?:\[|$)|\n|\\n")
_FORMULA_CALL = re.compile(r"\s*+(?:ggdag::)?dagify\((.*)\)\s*+", re.DOTALL)
_MODEL_IN_PRINT = re.compile(r"^ *+model:\n((?: *+\[.*\n)++) *+nodes:", re.MULTILINE)  # bnlearn's
_ELLIPSIS = re.compile(
    r"""^[ \t]*+#.*|"(?:[^"\\\n]|\\.)*+"?|(?<![^\s,;|\[(])(\.\.\.|…|⋮)(?![^\s,;|\])])""", re.M
)
_LIST_MARKER = re.compile(r"^[ \t]*+(?:\d++[.):]|\(\d++\)|[-*+•])[ \t]++(?![-–—<→←])", re.MULTILINE)
_TIGHT_NUMBER = re.compile(r"^[ \t]*+(\d++)[.):](?=[^\W\d])", re.MULTILINE)
_VECTOR_INDEX = re.compile(r'^ *+\[\d++\](?= ++")', re.MULTILINE)
_BRACKETED = re.compile(r"""\s*+[\[{]([^\[\]{}'"]*+)[\]}]\s*+""")


def unwrap(text: str) -> Unwrapped:
    text, wrapper = _without_commands(_COLOUR.sub("", text))
    if detecting.announced(text):
        return Unwrapped(text, None, wrapper)
    text = _blanked(text, _SETUP.match(text))
    assignment = _ASSIGNMENT.match(text)
    value = _blanked(text, assignment)
    named = f"{wrapper} {assignment[0].strip()}" if assignment else wrapper
    if string := _in_string(value):
        text, value, wrapper = string[0], string[0], named
        if string[1] or detecting.announced(text):
            return Unwrapped(text, string[1], wrapper)
    if call := _FORMULA_CALL.fullmatch(value):
        return Unwrapped("\n" * value.count("\n", 0, call.start(1)) + call[1], "formula", named)
    if model := _MODEL_IN_PRINT.search(text):
        return Unwrapped(model[1], "bnlearn", wrapper)
    _check_whole(text)
    if (inside := _BRACKETED.fullmatch(value)) and EDGE_SIGN.search(inside[1]):
        return Unwrapped(inside[1], None, named)
    label = named.rpartition("\n")[2]  # earlier commands may be about another graph
    if not _is_model_string(value) and (listed := lists.unlisted(_VECTOR_INDEX.sub("", value), label)):
        return Unwrapped(*listed, named)
    if amat := re.search(r"Adjacency Matrix 'amat'.{0,40} of type .(\w++)", text):
        return Unwrapped(tables.plain(text), "pcalg", f"{wrapper} {amat[0]}")
    return Unwrapped(tables.plain(_without_list_markers(text)), None, wrapper)


def _blanked(text: str, start: re.Match[str] | None) -> str:
    """The text without its matched start, and with the lines after it still at their numbers."""
    return "\n" * start[0].count("\n") + text[start.end() :] if start and start[0] else text


def _without_commands(text: str) -> tuple[str, str]:
    """The output without its prefix, and the commands above it. With no output, what was entered."""
    top = top_lines(text)
    if not top or not (_PROMPT.match(top[0]) or any(map(_OUTPUT_PREFIX.match, top))):
        return _blanked(text, _OUT.match(text)), ""
    lines = text.split("\n")
    filled = [(number - 1, line) for number, line in filled_lines(text) if not _PROMPT.fullmatch(line)]
    prefix = _PROMPT if _PROMPT.match(top[0]) else _OUTPUT_PREFIX
    if prefix is _PROMPT:
        prompts = [_PROMPT.match(line) or _CONTINUED.match(line) for _, line in filled]
        if all(prompts):
            entered = {i: line.partition(": " if line.startswith("In") else " ")[2] for i, line in filled}
            return "\n".join(entered.get(i, "") for i in range(len(lines))), ""
        start = prompts.index(None)
    else:
        start = next(i for i, (_, line) in enumerate(filled) if prefix.match(line))
    commands, output = [line for _, line in filled[:start]], filled[start:]
    if prefix is _OUTPUT_PREFIX:  # unless all the rest has it, it begins a comment
        is_code = all(_CODE.fullmatch(line) and not _is_edge(line) for line in commands)
        if not is_code or not all(prefix.match(line) for _, line in output):
            return text, ""
    stray = [(i, line) for i, line in filled[:start] if _is_edge(line)]
    if stray := stray + [(i, line) for i, line in output if _PROMPT.match(line)]:
        raise MecvizError(
            f"Line {stray[0][0] + 1}: {excerpt(stray[0][1])} is a command among the output. "
            "Paste what one command printed."
        )
    kept = {i: _blanked(lines[i], _OUTPUT_PREFIX.match(lines[i]) or _OUT.match(lines[i])) for i, _ in output}
    return "\n".join(kept.get(i, "") for i in range(len(lines))), "\n".join(commands)


def _is_edge(line: str) -> bool:
    """Whether a line that stands where a command does has an edge, and not just R's `<-`, in it."""
    return "(" not in line and bool(EDGE_SIGN.search(line))


def _in_string(text: str) -> tuple[str, str | None] | None:
    """The content and format of a string that holds a whole graph, alone or as a call's argument."""
    string = _STRING.fullmatch(text)
    if not string:
        return None
    content, call, rest = string["content"], string["call"] or "", string["rest"]
    if call.endswith("dagitty") and not re.search("->|--", rest):  # a script may go on to use the graph
        content = re.sub(rf"\\({string['quote'][0]})", r"\1", content).replace("\\n", "\n")
        content = content if detecting.announced(content) else f"dag {{{content}\n}}"
        format = "dagitty"
    elif (_END_OF_CALL.fullmatch(rest) if call else not rest) and (
        EDGE_SIGN.search(content) or _OF_A_GRAPH.search(content)
    ):
        content, format = lists.unescaped(content), None
    else:
        return None
    return "\n" * text.count("\n", 0, string.start("content")) + content, format


def _is_model_string(text: str) -> bool:
    """`[a][b|a]`, and not `[a, b] [b, c]` or the rows of a matrix."""
    return modelstring.recognises(text) and ("|" in text or not re.search(r"""[,'"]|\d\.?\s++-?\d""", text))


def _check_whole(text: str) -> None:
    if not any(dots in text for dots in ("...", "…", "⋮")):  # far quicker than the search
        return
    if dots := next((match for match in _ELLIPSIS.finditer(text) if match[1]), None):
        raise cut_short(line_at(text, dots.start()), dots[0])


def _without_list_markers(text: str) -> str:
    """Edges in a numbered or bulleted list."""
    top = [line for line in top_lines(text) if not line.startswith("#")]
    if not (top and (EDGE_SIGN.search(top[0]) or "~" in top[0])):
        return text
    if all(map(_LIST_MARKER.match, top)):
        return _LIST_MARKER.sub("", text)
    numbers = [number and number[1] for number in map(_TIGHT_NUMBER.match, top)]
    if len(top) > 1 and numbers == [str(i + 1) for i in range(len(top))]:
        return _TIGHT_NUMBER.sub("", text)
    return text
