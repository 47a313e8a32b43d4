"""Every example of a setting in the manual and in params.yaml goes through DVC and the stages."""

import re
from contextlib import suppress
from pathlib import Path

import pytest
from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from minga.errors import InputError
from minga.params import Params, read_params, validate_params
from minga.tasks.dvc import open_pipeline
from minga.tasks.dvc.yaml_dates import quote_dates
from minga.tasks.steps import PLANNING

ROOT = Path(__file__).parents[2]
OF_OTHER_FILES = ("tables", "aliases")
"""Their examples describe some hospital's own files, so the reading may refuse the test's."""


def written_examples():
    """Yield code blocks, `key: value` in the text, and a comment's example in params.yaml."""
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))):
        text = page.read_text(encoding="utf-8")
        yield from re.findall(r"^```yaml\n(.*?)^```", text, re.M | re.S)
        yield from re.findall(r"`([a-z_.]+: [^`\n]+)`", text)
        for key, said in re.findall(r"^\| `([a-z_.]+)` \|(.*)", text, re.M):
            yield from (f"{key}: {value}" for value in re.findall(r"such as `([^`]+)`", said))
    section = ""
    for line in (ROOT / "params.yaml").read_text(encoding="utf-8").splitlines():
        section = found[1] if (found := re.match(r"(\w+):", line)) else section
        if found := re.match(r"  (\w+):.*#.*? as (\[.*\]|\{.*\}|[A-Z]+\b)", line):
            yield f"{section}.{found[1]}: {found[2]}"
            yield f"{section}.{found[1]}: {found[2]}".replace('"', "")


def examples():
    found = []
    for text in written_examples():
        with suppress(YAMLError):
            settings = YAML(typ="safe", pure=True).load(text)
            keys = [str(key).split(".") for key in settings] if isinstance(settings, dict) else []
            if keys and all(key[0] in Params.model_fields for key in keys):
                nested = {}
                for key, value in zip(keys, settings.values(), strict=True):
                    for part in reversed(key):
                        value = {part: value}
                    nested = merged(nested, value)
                if nested not in found:
                    found.append(nested)
    return found


def merged(one, other):
    """Join two sets of settings. Raises ValueError where they differ."""
    if not (isinstance(one, dict) and isinstance(other, dict)):
        if one != other:
            raise ValueError(one, other)
        return one
    return one | {key: merged(one[key], new) if key in one else new for key, new in other.items()}


def in_few_runs(settings):
    runs = []
    for example in settings:
        validate_params(example)
        for place, run in enumerate(runs):
            with suppress(ValueError, InputError):
                validate_params(merged(run, example))
                runs[place] = merged(run, example)
                break
        else:
            runs.append(example)
    return runs


@pytest.mark.slow
def test_every_documented_example_goes_through_the_pipeline(unplanned):
    documented = examples()
    assert any("closed" in example.get("holidays", ()) for example in documented)
    mappings = [one for one in documented if one.keys() & OF_OTHER_FILES]
    others = [one for one in documented if one not in mappings]
    for group, allowed in ((others, ()), (mappings, (InputError,))):
        for settings in in_few_runs(group):
            YAML(pure=True).dump(settings, unplanned / "params.yaml")
            with open_pipeline(unplanned) as pipeline:
                pipeline.prepare()
                with suppress(*allowed):
                    for step in PLANNING[:1] if allowed else PLANNING:
                        pipeline.update(step)
                assert allowed or pipeline.is_up_to_date()
            assert read_params(unplanned / "params.yaml") == validate_params(settings)


@pytest.mark.parametrize(
    ("written", "quoted"),
    [
        ("[2027-09-17, '2027-09-20'] # 2027-09-21", "[\"2027-09-17\", '2027-09-20'] # 2027-09-21"),
        ("\r\n    - 2027-09-17 00:00:00\r\n", '\r\n    - "2027-09-17 00:00:00"\r\n'),
        ("[&a 2027-09-17, *a, !!timestamp 2027-09-20]", '[&a "2027-09-17", *a, "2027-09-20"]'),
    ],
)
def test_only_the_dates_are_quoted_and_they_mean_the_same(tmp_path, written, quoted):
    path, start = tmp_path / "params.yaml", "\ufeff# Año\nholidays:\n  closed: "
    path.write_bytes((start + written).encode())
    before = read_params(path)
    quote_dates(tmp_path)
    assert (path.read_bytes().decode(), read_params(path)) == (start + quoted, before)
