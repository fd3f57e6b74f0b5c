"""`mecviz site --serve`. tests/browser/test_site.py starts a site from it."""

import mimetypes
from http.client import HTTPConnection
from threading import Thread

import pytest

from mecviz.cli import main
from mecviz.site import building
from mecviz.site.server import listen


def fetch(server, path):
    Thread(target=server.handle_request).start()
    connection = HTTPConnection(*server.server_address)
    connection.request("GET", path)
    response = connection.getresponse()
    return response.status, response.headers.get_content_type(), response.read()


def test_types_are_right_whatever_the_machine_says_and_only_the_folder_is_served(tmp_path, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    types = {"index.html": "text/html", "a.js": "text/javascript", "b.json": "application/json"}
    (folder := tmp_path / "site").mkdir()
    (tmp_path / "private.txt").write_text("private")
    with listen(folder, 0) as server:
        assert server.server_address[0] == "127.0.0.1"
        for name, expected in types.items():
            (folder / name).write_text(name)
            assert fetch(server, f"/{name}?1234") == (200, expected, name.encode())
        assert fetch(server, "/") == (200, "text/html", b"index.html")
        assert fetch(server, "/../private.txt")[0] == 404


def test_a_port_that_cannot_be_had_is_told_before_anything_is_written(tmp_path, capsys):
    with listen(tmp_path, 0) as other:
        for port in (other.server_port, 70_000, -1):
            assert main(["site", str(tmp_path), "--serve", f"--port={port}"]) == 1
            assert f"Cannot serve on port {port}" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["site", str(tmp_path), "--port=8000"])
    assert "--port needs --serve" in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("choices", "rebuilt"), [([], False), (["sachs"], True), (["--panels"], True), (["--theme=dark"], True)]
)
def test_serving_alone_leaves_a_site_as_it_is(choices, rebuilt, tmp_path, monkeypatch, capsys):
    builds = []
    monkeypatch.setattr(building, "build", lambda *arguments, **_options: builds.append(arguments))
    monkeypatch.setattr("socketserver.BaseServer.serve_forever", lambda server: None)
    (tmp_path / "index.html").write_bytes(building.OUR_MARK)
    assert main(["site", str(tmp_path), *choices, "--serve", "--port=0"]) == 0
    assert len(builds) == rebuilt and " at http://127.0.0.1:" in capsys.readouterr().out
