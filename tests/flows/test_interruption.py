"""A Ctrl-C is reported as one, even where a library has wrapped it in an error of its own."""

import pytest
from pydantic import BaseModel, model_serializer

from minga.flows import cli
from minga.flows.cli.commands import check


@pytest.mark.parametrize(("raised", "status"), [(KeyboardInterrupt, 130), (KeyError, 1)])
def test_only_a_ctrl_c_within_a_serializer_is_an_interruption(
    raised, status, monkeypatch, tmp_path, capsys
):
    class Settings(BaseModel):
        @model_serializer
        def dump(self):
            raise raised

    monkeypatch.setattr(check, "run", lambda *_, **__: Settings().model_dump())
    assert cli.run(["check"], tmp_path) == status
    assert ("Traceback" in capsys.readouterr().err) == (raised is KeyError)
