import pytest
from pydantic import ValidationError

from minga.errors import InputError
from minga.params import Params, read_params


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "params.yaml").write_text(text, encoding=encoding)
        return read_params(tmp_path / "params.yaml")

    return read


def test_an_empty_file_gives_the_defaults(read):
    assert read("") == Params()


def test_one_setting_leaves_the_others_at_their_defaults(read):
    params = read("quotas:\n  alpha: 0.9\n", encoding="utf-8-sig")
    assert (params.quotas.alpha, params.quotas.method) == (0.9, "blend")
    assert params.values == Params().values


def test_times_need_no_quotes(read):
    assert read("week:\n  start: 7:30\n  end: 24:00\n").week.minutes == (450, 1440)


def test_only_tables_with_settings_are_written_and_they_read_back(read):
    params = read("tables: {boxes: {ignore: [notes, 2026]}, pins: {}}")
    written = params.model_dump(mode="json")
    assert written["tables"] == {"boxes": {"ignore": ["notes", "2026"]}}
    assert {Params.model_validate(written), params} == {params}


def test_params_cannot_be_changed():
    with pytest.raises(ValidationError, match="frozen"):
        Params().quotas.alpha = 0.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quotas: {alpah: 0.5}", "quotas.alpah is not a setting. Did you mean alpha?"),
        ("zzz: 1", "zzz is not a setting. Use one of: year, timezone"),
        ("quotas: {alpha: 0}", "quotas.alpha: Input should be greater than 0"),
        ("quotas: {alpha: 80}", "value '80': quotas.alpha"),
        ("quotas: {beta: .nan}", "quotas.beta"),
        ("quotas: {min_boxes: true}", "quotas.min_boxes"),
        ("rules: {setup_blocks: 1.5}", "rules.setup_blocks"),
        ("solver: {name: gurobi}", "'auto', 'cplex' or 'highs'"),
        ("week: {start: 8h}", "week.start: write a time as HH:MM"),
        ("week: {start: '18:00'}", "start must come before end"),
        ("week: {days: []}", "week.days"),
        ("values: {liked_box: 60}", "keep own_box ≥ liked_box ≥ other_box"),
        ("values: {other_owners: 300}", "keep same_owner ≥ together_owners"),
        ("solver: highs", "solver: write settings here"),
        ("tables: {boxs: {}}", "tables.boxs is not a setting. Did you mean boxes?"),
        ("tables: {boxes: {ignor: []}}", "Did you mean ignore?"),
        ("tables: {boxes: {ignore: notes}}", "tables.boxes.ignore: write a list"),
        ("- 1", "top level: write settings here"),
        ("rules: {}\nrules: {}", "row 2: is not valid YAML"),
        ("week: [", "is not valid YAML"),
    ],
)
def test_a_bad_setting_is_named(read, text, message):
    with pytest.raises(InputError) as caught:
        read(text)
    assert str(caught.value).startswith("params.yaml")
    assert message in str(caught.value)


def test_every_fault_comes_at_once(read):
    with pytest.raises(InputError) as caught:
        read("quotas: {alpha: 2, method: best}\nsolvr: {}")
    assert len(caught.value.problems) == 3


def test_another_encoding_is_refused(read):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read("# Genética", encoding="latin-1")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"^params\.yaml: cannot be read"):
        read_params(tmp_path / "params.yaml")
