"""Makes users' text fit for a file's name. Such names are in use, so results must not change."""

import unicodedata


def slug(text: str) -> str:
    """Join the text's words with hyphens, without accents. Case and other alphabets stay."""
    from slugify import slugify  # Here, so that `import minga` stays quick.

    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return slugify(
        bare,
        allow_unicode=True,
        lowercase=False,
        entities=False,
        decimal=False,
        hexadecimal=False,
        replacements=[(",", "-")],  # Or 1,5 would become 15.
    )


def lower_ascii(text: str) -> str:
    """Put the text in lower case, without accents, and drop whatever is still not ASCII."""
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
