"""Keeps calls to a Prefect server on this machine away from any proxy, and no other calls."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_LOOPBACK = "127.0.0.1,localhost"


@contextmanager
def loopback_without_proxy() -> Iterator[None]:
    """Add loopback to `no_proxy` within the block. A DVC remote keeps the hospital's proxy."""
    from urllib.request import getproxies

    proxies = getproxies()
    listed = proxies.pop("no", None)
    # Windows' and macOS's own settings count only while no variable is set, so they are copied.
    wanted = {f"{scheme}_proxy": url for scheme, url in proxies.items()}
    if proxies and listed != "*":
        wanted["no_proxy"] = f"{listed},{_LOOPBACK}" if listed else _LOOPBACK
    before = {name: os.environ.get(name) for name in wanted}
    os.environ.update(wanted)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
