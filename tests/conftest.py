import pytest


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr("mecviz.app.runtime.driver.HEAD_START", 0)
