import itertools

import pytest

from minga.errors import InputError
from minga.ingest import read_hospital
from minga.params import Params

SMALLEST = {
    "availability": "doctor,day,start,end\nAna,Mon,08:00,10:00\nLuis,Tue,09:00,10:00\n",
    "doctors": "doctor,specialty\nAna,Cardiología\nLuis,Urología\n",
    "boxes": "box,corridor\nA1,A\nA2,A\n",
}


@pytest.fixture
def folder(tmp_path):
    """Writes the smallest hospital to a new folder, with some tables replaced (None: removed)."""
    numbers = itertools.count()

    def write(**tables):
        path = tmp_path / f"raw{next(numbers)}"
        path.mkdir()
        for name, text in (SMALLEST | tables).items():
            if text is not None:
                data = text if isinstance(text, bytes) else text.encode()
                (path / f"{name}.csv").write_bytes(data)
        return path

    return write


@pytest.fixture
def read(folder):
    def read(path=None, settings=None, **tables):
        return read_hospital(path or folder(**tables), Params.model_validate(settings or {}))

    return read


@pytest.fixture
def refused(read):
    def problems(path=None, **tables):
        with pytest.raises(InputError) as caught:
            read(path, **tables)
        return caught.value.problems

    return problems
