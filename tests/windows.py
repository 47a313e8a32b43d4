"""Makes the calls fail that Windows refuses while a program has a file open."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def open_in_excel(file):
    """Refuse to move, replace or delete the file, and to move any folder that holds it."""

    def refusing(call):
        def checked(*paths, **options):
            if any(file.is_relative_to(Path(path).absolute()) for path in paths):
                error = PermissionError(errno.EACCES, "Access is denied", str(paths[0]))
                error.winerror = 5
                raise error
            return call(*paths, **options)

        return checked

    assert file.is_file()
    with pytest.MonkeyPatch.context() as patch:
        for name in ("rename", "replace", "unlink"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        yield
