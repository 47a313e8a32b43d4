"""Keeps calls to a Prefect server on this machine away from any proxy, and no other calls."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

_LOOPBACK = "127.0.0.1,localhost"


@contextmanager
def loopback_without_proxy() -> Iterator[None]:
    """Add loopback to `no_proxy` within the block. A DVC remote keeps the hospital's proxy."""
    from urllib.request import getproxies

    proxies = getproxies()
    listed = proxies.pop("no", None)
    # Windows' and macOS's own settings count only while no variable is set, so they are copied.
    wanted = {
        f"{scheme}_proxy": url if _is_usable(url) else ""
        for scheme, url in proxies.items()
        if scheme in ("http", "https", "all")
    }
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


def _is_usable(proxy: str) -> bool:
    """Whether Prefect's client can use a proxy. If not, it fails even for loopback."""
    if not proxy.lower().startswith("socks"):
        return True
    return proxy.startswith(("socks5://", "socks5h://")) and find_spec("socksio") is not None
