"""Prefect's runner for one workspace. It and its runs live until its standard input closes.

That happens however its parent ends. Arguments: the workspace, the cron and the time zone.
"""

import asyncio
import os
import sys
import traceback
from pathlib import Path

from prefect.runner import Runner

from minga.flows.serving.deployments import replan_deployment, yearly_deployment
from minga.flows.serving.runner import READY
from minga.flows.serving.schedule import YearlySchedule
from minga.tasks.processes import end_group, end_with_parent

_POLL_SECONDS = 2


async def _serve(workspace: str, cron: str, timezone: str) -> None:
    root = Path(workspace)
    # Paused deployments would lose the runs that fall due while this is down.
    runner = Runner(
        limit=1, query_seconds=_POLL_SECONDS, prefetch_seconds=0, pause_on_shutdown=False
    )
    await runner.aadd_deployment(yearly_deployment(root, YearlySchedule(cron, timezone), None))
    await runner.aadd_deployment(replan_deployment(root, None))
    print(READY, flush=True)
    await runner.start()


def main() -> None:
    """Carry out the deployments' runs, and kill them all when that ends."""
    end_with_parent(lambda: end_group(os.getpid()))
    try:
        asyncio.run(_serve(*sys.argv[1:]))
    except Exception:
        traceback.print_exc()
    finally:
        end_group(os.getpid())


if __name__ == "__main__":
    main()
