"""`minga serve [--port PORT] [--work-pool POOL]`"""

import logging
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from httpx import URL
from prefect.client.orchestration import get_client
from prefect.settings import get_current_settings

from minga.errors import UsageError
from minga.flows.language import say
from minga.flows.server import PrefectServer
from minga.flows.serving import (
    EVENT,
    Deployments,
    Runner,
    Service,
    YearlySchedule,
    own_server_settings,
    password_place,
    require_pool,
    resource_id,
    workspace_name,
)
from minga.params import read_params
from minga.tasks.workspace import paths, require_workspace
from minga.translation import message

log = logging.getLogger(__name__)

_ROUND_SECONDS = 1


def run(folder: Path, port: int | None, work_pool: str | None) -> None:
    """Deploy the workspace's flows, and watch its tables until the process is stopped."""
    require_workspace(folder, ".dvc", str(paths.PARAMS))
    params = read_params(folder / paths.PARAMS)
    schedule = YearlySchedule.of(params)
    with _serve_lock(folder), _ending_on_sigterm():
        full = own_server_settings(folder, port)
        log.info(message("Starting Prefect"))
        with (
            PrefectServer(full) as server,
            server.connected(),
            get_client(sync_client=True) as client,
        ):
            if work_pool is not None:
                require_pool(client, work_pool, create=full is not None)
            deployments = Deployments(client, folder, schedule, work_pool)
            runner = Runner(folder) if work_pool is None else None
            with closing(Service(folder, params, deployments, runner)) as service:
                service.start()
                _print_details(folder, schedule, work_pool, full is not None)
                while True:
                    server.require_running()
                    service.make_round()
                    time.sleep(_ROUND_SECONDS)


def _print_details(
    root: Path, schedule: YearlySchedule, work_pool: str | None, has_password: bool
) -> None:
    url = URL(str(get_current_settings().api.url)).copy_with(userinfo=b"")
    name = workspace_name(root)
    say(message("Prefect: {url}", url=str(url).removesuffix("/api")))
    if has_password:
        say(message("Password: in {password_place}", password_place=password_place(root)))
    when = schedule.describe_next() + f" ({schedule.timezone})"
    say(message("Yearly run: minga-yearly/{name}, next on {when}", name=name, when=when))
    say(
        message(
            "Replan: minga-replan/{name}, on the event {event} from {resource_id}",
            name=name,
            event=EVENT,
            resource_id=resource_id(root),
        )
    )
    if work_pool is not None:
        say(message("Runs are left to the workers of the pool {work_pool}.", work_pool=work_pool))
    say(message("Watching {raw}. Ctrl-C stops.", raw=paths.RAW), flush=True)


@contextmanager
def _serve_lock(root: Path) -> Iterator[None]:
    (root / paths.WORK).mkdir(parents=True, exist_ok=True)
    try:
        held = FileLock(root / paths.WORK / "serve.lock").acquire(timeout=0)
    except Timeout:
        raise UsageError(message("`minga serve` is already running in this workspace.")) from None
    with held:
        yield


@contextmanager
def _ending_on_sigterm() -> Iterator[None]:
    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
