"""Puts one stage's record into the text of dvc.lock.

DVC would parse and write the whole file for each stage, which takes longer than most stages do.
"""

import re

_HEAD = re.compile(rb"schema: '2\.0'\r?\nstages:\r?\n")
_RECORD = re.compile(rb"^  ([\w@.-]+):\r?\n(?:    .*\n)+", re.MULTILINE)


def with_record(lock: bytes, alone: bytes) -> bytes | None:
    """Return a lock file with the record of another, which has one stage, put in or appended.

    None if either is not laid out plainly, as DVC writes stages, so that only DVC can merge them.
    """
    records, new = _split(lock), _split(alone)
    if records is None or new is None:
        return None
    return b"".join((records | new).values())


def _split(lock: bytes) -> dict[bytes, bytes] | None:
    if not (head := _HEAD.match(lock)) or re.search(rb"[:-] [&*]", lock):  # Anchors span stages.
        return None
    parts = {b"": head[0]} | {record[1]: record[0] for record in _RECORD.finditer(lock)}
    return parts if b"".join(parts.values()) == lock else None
