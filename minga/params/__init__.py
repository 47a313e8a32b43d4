"""The settings of params.yaml, validated. docs/parameters.md describes each one."""

from minga.params.settings import (
    NOT_FOR_PLANNING,
    AgendaParams,
    Aliases,
    CapacityParams,
    CorridorParams,
    Count,
    Effort,
    MoveParams,
    Params,
    QuotaParams,
    Rules,
    Section,
    SolverName,
    SolverParams,
    Values,
    WeekParams,
    read_params,
    validate_params,
)
from minga.params.tables import SourceParams, TableParams, TablesParams
