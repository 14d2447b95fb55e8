import logging

import pytest


@pytest.fixture(autouse=True)
def plain_logging(monkeypatch):
    """The program takes the logger over, which would hide its messages from caplog."""
    logger = logging.getLogger("orthoduck")
    monkeypatch.setattr(logger, "handlers", [])
    monkeypatch.setattr(logger, "propagate", True)
