from datetime import UTC, datetime

import pytest

from minga.flows.serving.year import coming_year, set_year
from minga.params import read_params


def test_the_year_turns_in_the_hospitals_time_zone():
    moment = datetime(2028, 1, 1, 1, tzinfo=UTC)
    assert coming_year(moment, "America/Santiago") == 2028
    assert coming_year(moment, "Europe/Madrid") == 2029


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# año: 2027\r\nyear:   2027  # 2027\r\n", "# año: 2027\r\nyear:   2031  # 2027\r\n"),
        ("{'year': 2027}", "{'year': 2031}"),
        ("rules:\n    setup_blocks: 2 # ok", "rules:\n    setup_blocks: 2 # ok\nyear: 2031\n"),
        ("# Only a comment\n", "# Only a comment\nyear: 2031\n"),
        ("", "year: 2031\n"),
        ("# Ours\n{timezone: UTC}\n", "# Ours\n{timezone: UTC, year: 2031}\n"),
    ],
)
def test_only_the_year_changes(tmp_path, before, after):
    file = tmp_path / "params.yaml"
    file.write_bytes(before.encode())
    set_year(file, 2031)
    assert file.read_bytes().decode() == after
    assert read_params(file).year == 2031
