import pytest


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes over half a second, so `make quick` leaves it out")


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr("mecviz.app.runtime.driver.HEAD_START", 0)
