"""Builds the record arrays that compiled kernels work on."""

from collections.abc import Iterable, Sized
from itertools import accumulate
from typing import Any

import numpy as np

Fields = dict[str, Any]


def make_records(shape: int | tuple[int, int], *groups: tuple[type, Fields]) -> Any:
    """Make a record array from its fields' values, which are grouped by type."""
    kinds = np.dtype([(name, kind) for kind, fields in groups for name in fields], align=True)
    records = np.recarray(shape, kinds)
    for _, fields in groups:
        for name, values in fields.items():
            records[name] = values
    return records


def ranges_of(groups: Iterable[Sized]) -> Fields:
    """Give the `first` and the `end` of each group, where their members are listed in a row."""
    ends = list(accumulate(map(len, groups), initial=0))
    return {"first": ends[:-1], "end": ends[1:]}
