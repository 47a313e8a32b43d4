import pytest

from minga.tasks.dvc.lock_text import with_record

HEAD = b"schema: '2.0'\nstages:\n"


def record(name, command):
    return f"  {name}:\n    cmd: {command}\n    outs:\n    - path: out\n".encode()


def test_a_record_is_replaced_in_its_place_or_appended():
    one, two, new = record("one", "a"), record("two", "b"), record("one", "c")
    assert with_record(HEAD + one + two, HEAD + new) == HEAD + new + two
    assert with_record(HEAD + two, HEAD + new) == HEAD + two + new


@pytest.mark.parametrize(
    "lock",
    [
        b"",
        HEAD + record("mine", "a") + b"datasets:\n- name: x\n",
        HEAD + record("my stage", "a"),
        HEAD + record("mine", "&shared a"),
        HEAD + record("mine", "'a\n\n      b'"),
        HEAD + record("mine", "a") * 2,
    ],
)
def test_any_other_layout_is_left_to_dvc(lock):
    assert with_record(lock, HEAD + record("one", "c")) is None
