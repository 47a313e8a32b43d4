"""The numpy arrays in which the searches see a schedule."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

FORBIDDEN = -np.inf
"""The rate in a box that the rules forbid."""


def as_rows(masks: Iterable[int], width: int) -> NDArray[np.uint8]:
    """Unpack masks into a matrix, with one row of zeros and ones for each."""
    size = width // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")[:, :width]


def padded(lists: Sequence[Sequence[int]]) -> Ints:
    """Make a matrix with a row for each list, filled up with -1."""
    width = max(map(len, lists), default=0)
    rows = [[*items, *[-1] * (width - len(items))] for items in lists]
    return np.array(rows, dtype=np.int64).reshape(len(lists), width)
