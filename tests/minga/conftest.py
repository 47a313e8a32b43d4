import pytest

from minga.planning.corridors import whole_model


@pytest.fixture
def full_size(monkeypatch):
    """Plan a tiny hospital as a real one is planned: the whole model (P) is never asked."""
    monkeypatch.setattr(whole_model, "MOST_TO_OPTIMISE", 0)
    monkeypatch.setattr(whole_model, "MOST_TO_DECIDE", 0)
