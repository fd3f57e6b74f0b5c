"""What Binder builds from binder/, and the settings that free the kernels of the explorer's pages."""

import asyncio
import os
import runpy
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from traitlets.config import Config

CHECKOUT = Path(__file__).parents[1]
pytestmark = pytest.mark.slow


def test_the_repository_is_copied_before_pip_installs_it(monkeypatch):
    """repo2docker guesses the encoding of requirements.txt. It takes a lone `.` for UTF-16, and misses it."""
    from repo2docker.buildpacks import PythonBuildPack

    monkeypatch.chdir(CHECKOUT)
    builder = PythonBuildPack("docker.io/library/buildpack-deps:24.04")
    builder.platform = "linux/amd64"
    assert builder.detect()
    dockerfile = builder.render()
    copy = dockerfile.index("src/ ${REPO_DIR}/\n")
    install = dockerfile.index('pip install --no-cache-dir -r "binder/requirements.txt"')
    assert copy < install < dockerfile.index("RUN ./binder/postBuild")


def test_the_build_puts_the_settings_where_voila_finds_them(monkeypatch, tmp_path):
    from voila.server_extension import load_config_file

    environment = os.environ | {"NB_PYTHON_PREFIX": str(tmp_path)}
    subprocess.run(["bash", "binder/postBuild"], cwd=CHECKOUT, env=environment, check=True)
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(tmp_path / "etc" / "jupyter"))
    assert load_config_file().VoilaConfiguration.prelaunch_hook.__name__ == "before_each_page"


def test_only_a_kernel_with_no_notebook_and_no_page_for_a_while_is_ended():
    settings = runpy.run_path(str(CHECKOUT / "binder" / "voila.py"), {"c": Config()})
    connections = {"closed lesson": 0, "open page": 1, "closed page": 0, "flickering page": 0}

    async def list_sessions():
        return [{"kernel": {"id": "closed lesson"}}]

    kernels = SimpleNamespace(
        list_kernels=lambda: [{"id": name, "connections": count} for name, count in connections.items()],
        shutdown_kernel=connections.pop,
    )
    sweeper = settings["Sweeper"](kernels, SimpleNamespace(list_sessions=list_sessions))
    for check in range(3 * settings["CHECKS_TO_MISS"]):
        assert ("closed page" in connections) == (check < settings["CHECKS_TO_MISS"])
        connections["flickering page"] = check % 2
        with ThreadPoolExecutor() as aside:  # Playwright may have a loop running in this thread
            aside.submit(asyncio.run, sweeper.check()).result()
    assert list(connections) == ["closed lesson", "open page", "flickering page"]
