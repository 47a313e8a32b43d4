"""Settling, on real files and a clock that the test moves."""

import io

import openpyxl
import pytest

from minga.flows.serving.watch import ANSWER_SECONDS, HALF_SAVED_SECONDS, TableWatcher, hash_tables
from minga.ingest.layouts.files import SPREADSHEETS

SETTLE = 10


class Watched:
    def __init__(self, folder):
        self.folder, self.now = folder, 0
        self.save("boxes.csv", b"first")
        self.watch = TableWatcher(folder, hash_tables(folder), lambda: self.now)

    def save(self, name, content):
        (self.folder / name).write_bytes(content)

    def after(self, seconds):
        self.watch.due(SETTLE)
        self.now += seconds
        return self.watch.due(SETTLE)


@pytest.fixture
def raw(tmp_path):
    return Watched(tmp_path)


def workbook():
    content = io.BytesIO()
    openpyxl.Workbook().save(content)
    return content.getvalue()


def test_a_burst_of_saves_is_one_event_once_it_is_over(raw):
    for content in (b"second", b"third"):
        raw.save("boxes.csv", content)
        assert raw.after(SETTLE - 1) == []
    assert raw.after(1) == ["boxes.csv"]
    raw.watch.announced()
    raw.watch.answered()
    assert raw.after(10_000) == []


@pytest.mark.parametrize(
    "name",
    ["~$boxes.xlsx", ".~lock.boxes.csv#", "A1B2C3D4", "x.tmp", "boxes.csv~", "boxes.csv.part"],
)
def test_lock_files_and_temporary_ones_neither_count_nor_delay(raw, name):
    raw.save(name, b"x")
    assert raw.after(SETTLE) == []
    raw.save("boxes.csv", b"second")
    assert raw.after(SETTLE - 1) == []
    raw.save(name, b"")
    assert raw.after(1) == ["boxes.csv"]


def test_every_file_that_the_planner_heeds_is_watched(tmp_path):
    names = {f"boxes{suffix}" for suffix in SPREADSHEETS}
    for name in names:
        (tmp_path / name).write_bytes(b"x")
    assert set(hash_tables(tmp_path)) == names


@pytest.mark.parametrize("half", [b"", bytes(99), workbook()[:-30]], ids=["empty", "zeros", "cut"])
def test_a_half_saved_file_holds_the_event_back_until_it_is_whole(raw, half):
    raw.save("boxes.csv", b"second")
    raw.save("doctors.xlsx", half)
    assert raw.after(5 * SETTLE) == []
    assert raw.watch.held_by(SETTLE) == ["doctors.xlsx"]
    raw.save("doctors.xlsx", workbook())
    assert raw.after(SETTLE) == ["boxes.csv", "doctors.xlsx"]


def test_a_file_that_stays_empty_is_no_change_and_does_not_block_for_ever(raw):
    raw.save("boxes.csv", b"")
    raw.save("notes.txt", b"")
    assert raw.after(HALF_SAVED_SECONDS) == []
    raw.save("pins.csv", b"new")
    assert raw.after(SETTLE) == ["pins.csv"]


def test_the_same_content_saved_again_is_no_change_and_a_removal_is(raw):
    raw.save("boxes.csv", b"first")
    assert raw.after(SETTLE) == []
    (raw.folder / "boxes.csv").rename(raw.folder / "salas.csv")
    assert raw.after(SETTLE) == ["boxes.csv", "salas.csv"]


def test_a_share_that_drops_out_is_no_change(raw):
    away = raw.folder.rename(raw.folder.with_suffix(".away"))
    assert raw.after(SETTLE) == []
    away.rename(raw.folder)
    assert raw.after(SETTLE) == []


def test_an_event_is_due_until_it_is_delivered_and_a_run_follows(raw):
    raw.save("boxes.csv", b"second")
    assert raw.after(SETTLE) == raw.after(1) == ["boxes.csv"]
    for patience in (ANSWER_SECONDS, 2 * ANSWER_SECONDS):
        raw.watch.announced()
        assert raw.after(patience - 1) == []
        assert raw.after(1) == ["boxes.csv"]


def test_a_run_that_read_a_change_since_undone_is_followed_by_one_more(raw):
    raw.save("boxes.csv", b"second")
    raw.after(1)
    read = hash_tables(raw.folder)
    raw.save("boxes.csv", b"first")
    assert raw.after(SETTLE) == []
    raw.watch.run_ended(read)
    assert raw.after(1) == ["boxes.csv"]
    raw.watch.announced()
    raw.watch.run_ended(read)  # It failed before it read anything.
    assert raw.after(SETTLE) == []
