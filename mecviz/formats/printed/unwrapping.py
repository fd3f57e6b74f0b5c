"""Takes off what a console, a document or a script put round a graph, from the outside in."""

import re
from itertools import takewhile
from typing import NamedTuple

from mecviz.errors import MecvizError
from mecviz.formats import detecting
from mecviz.formats.printed import lists, r_calls, tables
from mecviz.formats.source import cut_short, excerpt, filled_lines, line_at, top_lines
from mecviz.formats.typed import modelstring
from mecviz.formats.typed.statements import EDGE_SIGN


class Unwrapped(NamedTuple):
    """A text that a reader takes, and what stood round it."""

    text: str
    format: str | None  # where the wrapper tells it
    wrapper: str  # the commands, names and titles that stood round the content, which may tell its meaning


class _Line(NamedTuple):
    number: int
    text: str  # trimmed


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
    """Take off a graph the prompts, assignment, quotes, call or list markers round it.

    Raises MecvizError if the print was cut short, holds the output of several commands, or is a damaged list.
    """
    text, wrapper = _without_commands(_COLOUR.sub("", text))
    if detecting.announced(text):
        return Unwrapped(text, None, wrapper)
    text = _blanked(text, _SETUP.match(text))
    assignment = _ASSIGNMENT.match(text)
    value = _blanked(text, assignment)
    named = f"{wrapper} {assignment[0].strip()}" if assignment else wrapper
    if string := _in_string(value):
        text, format = string
        value, wrapper = text, named
        if format or detecting.announced(text):
            return Unwrapped(text, format, wrapper)
    if call := _FORMULA_CALL.fullmatch(value):
        return Unwrapped("\n" * value.count("\n", 0, call.start(1)) + call[1], "formula", named)
    if model := _MODEL_IN_PRINT.search(text):
        return Unwrapped(model[1], "bnlearn", wrapper)
    _check_whole(text)
    if call_in_r := r_calls.rewritten(value):
        return Unwrapped(*call_in_r, named)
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
    if not start:
        return text
    return "\n" * start[0].count("\n") + text[start.end() :]


def _without_commands(text: str) -> tuple[str, str]:
    """The output without its prefix, and the commands above it. With no output, what was entered."""
    top = top_lines(text)
    is_session = bool(top) and _PROMPT.match(top[0]) is not None
    if not is_session and not any(map(_OUTPUT_PREFIX.match, top)):
        return _blanked(text, _OUT.match(text)), ""
    lines = [_Line(number, line) for number, line in filled_lines(text) if not _PROMPT.fullmatch(line)]
    commands = list(takewhile(_is_entered if is_session else _lacks_prefix, lines))
    output = lines[len(commands) :]
    if is_session and not output:
        return _in_place(text, {line.number: _after_prompt(line.text) for line in commands}), ""
    if not is_session and not _is_report(commands, output):  # the prefix begins a comment
        return text, ""
    strays = [line for line in commands if _is_edge(line.text)]
    strays += [line for line in output if _PROMPT.match(line.text)]
    if strays:
        raise MecvizError(
            f"Line {strays[0].number}: {excerpt(strays[0].text)} is a command among the output. "
            "Paste what one command printed."
        )
    untrimmed = text.split("\n")  # the indents of a printed table tell its columns
    printed = {line.number: _after_prefix(untrimmed[line.number - 1]) for line in output}
    return _in_place(text, printed), "\n".join(line.text for line in commands)


def _is_entered(line: _Line) -> bool:
    return bool(_PROMPT.match(line.text) or _CONTINUED.match(line.text))


def _lacks_prefix(line: _Line) -> bool:
    return not _OUTPUT_PREFIX.match(line.text)


def _is_report(commands: list[_Line], output: list[_Line]) -> bool:
    """Whether this is code above its output with a prefix on every line, as knitr and reprex write."""
    is_code = all(_CODE.fullmatch(line.text) and not _is_edge(line.text) for line in commands)
    return is_code and not any(map(_lacks_prefix, output))


def _after_prompt(line: str) -> str:
    _, _, entered = line.partition(": " if line.startswith("In") else " ")
    return entered


def _after_prefix(line: str) -> str:
    return _blanked(line, _OUTPUT_PREFIX.match(line) or _OUT.match(line))


def _in_place(text: str, kept: dict[int, str]) -> str:
    """A text of as many lines as `text`, blank but for the kept ones at their numbers."""
    return "\n".join(kept.get(number, "") for number in range(1, text.count("\n") + 2))


def _is_edge(line: str) -> bool:
    """Whether a line that stands where a command does has an edge, and not just R's `<-`, in it."""
    return "(" not in line and bool(EDGE_SIGN.search(line))


def _in_string(text: str) -> tuple[str, str | None] | None:
    """The content and format of a string that holds a whole graph, alone or as a call's argument."""
    string = _STRING.fullmatch(text)
    if not string:
        return None
    content, call, rest = string["content"], string["call"] or "", string["rest"]
    stands_alone = bool(_END_OF_CALL.fullmatch(rest)) if call else not rest
    if call.endswith("dagitty") and not re.search("->|--", rest):  # a script may go on to use the graph
        content = re.sub(rf"\\({string['quote'][0]})", r"\1", content).replace("\\n", "\n")
        content = content if detecting.announced(content) else f"dag {{{content}\n}}"
        format = "dagitty"
    elif stands_alone and (EDGE_SIGN.search(content) or _OF_A_GRAPH.search(content)):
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
