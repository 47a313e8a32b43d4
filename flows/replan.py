"""The flow that repairs a plan."""

from datetime import date
from pathlib import Path

from minga.flows.orchestration import planning_flow
from minga.flows.planning import plan_from
from minga.tasks.baselines import Start

__all__ = ["replan"]


@planning_flow("replan")
def replan(
    workspace: str | Path,
    name: str | None = None,
    from_plan: str | Path | None = None,
    from_tables: bool = False,
    fresh: bool = False,
    effective: date | None = None,
) -> list[str]:
    """Repair a plan for today's inputs. By default it is the one in force for the year.

    Args:
        workspace: The workspace's folder.
        name: A published plan to start from.
        from_plan: A plan's folder or workbook to start from, such as data/plan.
        from_tables: Start from where the tables say that people sit today.
        fresh: Plan a blank building.
        effective: Before this date, the diary and the calendars stay as they were.

    Returns:
        The names of the planning stages that ran.
    """
    return plan_from(
        workspace, Start(name, from_plan, from_tables, fresh, effective=effective), "repair"
    )
