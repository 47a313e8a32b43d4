import pytest

from minga.files import lower_ascii, slug


@pytest.mark.parametrize(
    ("text", "kept", "plain"),
    [
        ("Muñoz, O'Neil", "Munoz-O-Neil", "munoz-o-neil"),
        ("1,5 &amp; &#65;", "1-5-amp-65", "1-5-amp-65"),
        ("../Straße_李", "Straße-李", "strae"),
        ("김 ½", "김-1-2", "12"),
    ],
)
def test_slugs_are_those_that_the_first_release_gave_out(text, kept, plain):
    assert (slug(text), slug(lower_ascii(text))) == (kept, plain)
