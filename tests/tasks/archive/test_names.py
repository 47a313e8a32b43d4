import pytest

from minga.errors import UsageError
from minga.tasks.archive import normalise_name
from minga.tasks.archive.names import tag_of
from tests.workspaces import shell

TAGS = {
    "2027": "2027",
    "año-2027": "año-2027",
    "v1.2": "v1.2",
    "2027 rev 2": "2027%20rev%202",
    "2027%20": "2027%2520",
    "--force": "%2D-force",
    "../x": "%2E.%2Fx",
    "a..b.": "a%2E.b%2E",
    "x.lock": "x%2Elock",
    "HEAD": "%48EAD",
    "@{1}:*": "%40%7B1%7D%3A%2A",
}


@pytest.mark.parametrize(("name", "tag"), TAGS.items())
def test_a_name_becomes_a_tag_that_git_accepts(name, tag, tmp_path):
    assert tag_of(name) == tag
    assert shell(tmp_path, "git", "check-ref-format", f"refs/tags/{tag}").returncode == 0


def test_accents_are_the_same_however_they_were_typed():
    assert normalise_name(" an\u0303o ") == "a\u00f1o"


@pytest.mark.parametrize("name", ["", "  ", "a\nb", "\udcff", "x" * 201])
def test_what_cannot_be_a_name_is_refused(name):
    with pytest.raises(UsageError, match="name"):
        normalise_name(name)
