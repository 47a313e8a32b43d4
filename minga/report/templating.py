"""Loads the templates of the HTML files. Whatever they print is escaped."""

from functools import cache

import jinja2


@cache
def templates(package: str) -> jinja2.Environment:
    """Return the Jinja environment for the templates/ folder of a package."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["positions"] = lambda names: {name: i for i, name in enumerate(names)}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
