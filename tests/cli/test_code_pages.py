"""Pipes and files in the code pages of Windows."""

import io
import sys
from contextlib import suppress

import pytest

import mecviz
from mecviz.cli import COMMANDS, main

RAIN, WET, ICE = "дождь", "мокро", "лёд"
GRAPH = f"{RAIN} -- {WET} -- {ICE}"


@pytest.fixture(params=["cp1252", "cp1251", "ascii"])
def piped(request, monkeypatch):
    """Runs the command with strict pipes for its output and its errors, and gives what each holds."""

    def run(*words):
        pipes = [io.TextIOWrapper(io.BytesIO(), request.param, write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch, suppress(SystemExit):
            patch.setattr(sys, "stdout", pipes[0])
            patch.setattr(sys, "stderr", pipes[1])
            main(words)
        return [pipe.buffer.getvalue().decode(request.param) for pipe in pipes]

    run.spelled = lambda name: name.encode(request.param, "backslashreplace").decode(request.param)
    return run


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_prints_and_names_the_encoding(piped, command):
    out, err = piped(*command.split(), "--help")
    assert out.startswith(f"usage: mecviz {command}") and "\\" not in out and not err
    if command != "problems":  # which reads no file
        assert "--encoding" in out if command else all(name in out for name in COMMANDS)


def test_results_warnings_and_errors_print(piped):
    out, err = piped("effect", GRAPH, RAIN, ICE)
    assert f"{piped.spelled(RAIN)} -> {piped.spelled(WET)}" in out and not err
    out, err = piped("count", f"{RAIN} -> {WET} -- {ICE}")
    assert out == "1\n" and err.startswith("mecviz: warning: ") and "\\u2192" not in err
    out, err = piped("count", "a -> b -> c -> a")
    assert not out and "a -> b -> c -> a" in err
    out, err = piped("count", "coffee", "--format", RAIN)
    assert not out and piped.spelled(RAIN) in err


def test_the_encoding_holds_for_graph_knowledge_and_data(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    data = {RAIN: [0, 1, 2, 3, 4, 5], WET: [1, 0, 3, 5, 4, 7], ICE: [2, 1, 2, 6, 3, 9]}
    rows = [data, *zip(*data.values(), strict=True)]
    texts = {
        "graph.txt": GRAPH,
        "known.txt": f"{RAIN} -> {WET}",
        "data.csv": "\n".join(",".join(map(str, row)) for row in rows),
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="cp1251")
    words = ["effect", "graph.txt", RAIN, ICE, "-k", "known.txt", "--data", "data.csv"]
    assert main(words) == 1
    assert "--encoding" in capsys.readouterr().err
    assert main([*words, "--encoding", "cp1251"]) == 0
    expected = mecviz.load(GRAPH).given(texts["known.txt"]).effect(RAIN, ICE, data=data)
    assert capsys.readouterr() == (f"{expected}\n", "")


def test_the_encoding_spares_typed_text_and_outranks_what_xml_declares(tmp_path, capsys):
    nodes = "".join(f'<node id="{name}"/>' for name in (RAIN, WET))
    (tmp_path / "graph.graphml").write_text(
        '<?xml version="1.0" encoding="windows-1251"?><graphml><graph edgedefault="undirected">'
        f'{nodes}<edge source="{RAIN}" target="{WET}"/></graph></graphml>',
        encoding="koi8-r",
    )
    for graph in (str(tmp_path / "graph.graphml"), GRAPH):
        assert main(["count", graph, "-k", f"{RAIN} -> {WET}", "--encoding=koi8-r"]) == 0
        assert capsys.readouterr() == ("1\n", "")


@pytest.mark.parametrize("name", ["cp9999", "hex", ""])
def test_an_unknown_encoding_is_named(name, capsys):
    with pytest.raises(SystemExit):
        main(["count", "coffee", "--encoding", name])
    assert f"no text encoding “{name}”" in capsys.readouterr().err
