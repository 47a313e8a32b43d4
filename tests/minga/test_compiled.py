"""Kernels are compiled once, and a damaged store of machine code mends itself."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

SCRIPT = """
import logging
from minga.solvers import Kernel

logging.basicConfig(level="INFO", format="%(message)s")

def double(number):
    return 2 * number

@Kernel
def quadruple(number):
    return double(double(number))

print(quadruple(3))
"""


def test_a_kernel_is_compiled_once_and_again_if_its_files_are_damaged(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, encoding="utf-8")

    def compiles():
        ran = subprocess.run(
            [sys.executable, tmp_path / "script.py"],
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "code")},
            capture_output=True,
            encoding="utf-8",
        )
        assert ran.stdout == "12\n", ran.stderr
        return ran.stderr.count("Compiling a search")

    assert compiles() == 1
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert [compiles(), compiles()] == [1, 0]
