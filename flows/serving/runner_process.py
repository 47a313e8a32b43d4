"""Prefect's runner for one workspace. It and its runs live until its standard input closes.

That happens however its parent ends. Arguments: the workspace, the cron and the time zone.
"""

import asyncio
import os
import signal
import subprocess
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path

READY = "Minga's runner is ready"
_POLL_SECONDS = 2


def end_group(leader: int) -> None:
    """No warning is needed: a run that is killed leaves the last good plan in place."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    end_group(os.getpid())


async def _serve(workspace: str, cron: str, timezone: str) -> None:
    from prefect.runner import Runner

    from minga.flows.serving.deployments import Timing, replan_deployment, yearly_deployment

    root = Path(workspace)
    # Paused deployments would lose the runs that fall due while this is down.
    runner = Runner(
        limit=1, query_seconds=_POLL_SECONDS, prefetch_seconds=0, pause_on_shutdown=False
    )
    await runner.aadd_deployment(yearly_deployment(root, Timing(cron, timezone), None))
    await runner.aadd_deployment(replan_deployment(root, None))
    print(READY, flush=True)
    await runner.start()


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        asyncio.run(_serve(*sys.argv[1:]))
    except Exception:
        traceback.print_exc()
    finally:
        end_group(os.getpid())


if __name__ == "__main__":
    main()
