"""A team's name stands for several people at once. Each becomes a doctor: `Eyes (1)`, `Eyes (2)`.

A name is a team's if a row of it has `people` above 1, or if `tables.availability.teams` lists it.
A team's rows add up where they overlap, while one doctor's rows merge.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import polars as pl

from minga.domain import DAYS
from minga.errors import InputError, Problem
from minga.files import MAX_CELLS, too_many_cells
from minga.ingest.columns import Row
from minga.ingest.findings import Findings
from minga.ingest.names import did_you_mean, fold
from minga.ingest.readers import limits
from minga.ingest.tables.parsed_table import ParsedTable
from minga.params import Params
from minga.translation import message

Teams = dict[str, dict[str, set[str]]]
"""By each team's folded name: its members in order, each with the days that they work."""


def split_teams(
    tables: dict[str, ParsedTable], params: Params, findings: Findings
) -> dict[str, ParsedTable]:
    """Put the members of each team in place of the team, in every table that names doctors."""
    availability, teams = name_members(tables["availability"], params, findings)
    if not teams:
        return tables
    members = {fold(member): member for team in teams.values() for member in team}
    split = {"availability": availability}
    for name, table in tables.items():
        if name != "availability" and "doctor" in table.frame.columns:
            rows: list[Row] = [
                {**row, "doctor": members.get(fold(row["doctor"] or ""), row["doctor"])}
                for row in table.rows()
            ]
            shared = (
                _pins(table, rows, teams, findings)
                if name == "pins"
                else _copies(rows, teams, name == "absences")
            )
            split[name] = _with_rows(table, shared)
    return tables | split


def name_members(
    availability: ParsedTable, params: Params, findings: Findings
) -> tuple[ParsedTable, Teams]:
    """Give each of a team's shifts to the first member who is free. Raises InputError."""
    names = {fold(name): name for _, name in availability.names_in("doctor")}
    listed = params.tables.availability.teams
    for name in listed:
        if names and fold(name) not in names:
            advice = message("tables.availability.teams names {name}, who has no row.", name=name)
            hint = did_you_mean(name, names.values())
            findings.warnings.append(availability.problem(advice + hint, ()))
    rows = list(availability.rows())
    timed = [r for r in rows if availability.is_valid(r, "doctor", "day", "start", "end", "people")]
    keys = {fold(row["doctor"]) for row in timed if row["people"] > 1} | set(map(fold, listed))
    shifts: dict[str, list[Row]] = {}
    for row in timed:
        if fold(row["doctor"]) in keys:
            shifts.setdefault(fold(row["doctor"]), []).append(row)
    _refuse_too_many(
        availability, sum(row["people"] for team_rows in shifts.values() for row in team_rows)
    )
    teams: Teams = {}
    given: dict[int, list[Row]] = {}
    for key, team_rows in shifts.items():
        places = list(_places(team_rows))
        members = [f"{names[key]} ({k + 1})" for k in range(max(k for _, k in places) + 1)]
        if len(members) == 1:
            continue
        teams[key] = {member: set() for member in members}
        for row, k in places:
            teams[key][members[k]].add(row["day"])
            given.setdefault(row["row"], []).append({**row, "doctor": members[k]})
        _report(availability, team_rows, members, names, findings, key in map(fold, listed))
    if not teams:
        return availability, teams
    if (count := len(names) + sum(len(team) - 1 for team in teams.values())) > limits.MAX_DOCTORS:
        advice = limits.too_many_names(count, message("doctors"), limits.MAX_DOCTORS)
        raise InputError([Problem(availability.text.source, advice)])
    split = (each for row in rows for each in given.get(row["row"], [row]))
    return _with_rows(availability, split), teams


def _places(rows: list[Row]) -> Iterator[tuple[Row, int]]:
    """Yield each row once for each of its people, with the member's place in the team."""

    def order(row: Row) -> tuple[object, ...]:
        rest = (str(value) for column, value in row.items() if column not in ("row", "doctor"))
        return row["day"], row["start"], -row["end"], *rest

    for _, day in groupby(sorted(rows, key=order), key=lambda row: row["day"]):
        free: list[int] = []
        busy: list[tuple[int, int]] = []
        for row in day:
            while busy and busy[0][0] <= row["start"]:
                heapq.heappush(free, heapq.heappop(busy)[1])
            for _ in range(int(row["people"])):
                place = heapq.heappop(free) if free else len(busy)
                heapq.heappush(busy, (row["end"], place))
                yield row, place


def _report(
    availability: ParsedTable,
    rows: list[Row],
    members: list[str],
    names: dict[str, str],
    findings: Findings,
    is_listed: bool,
) -> None:
    """Refuse a member's name that is taken, and warn where rows add up without being asked to."""
    numbers, team = [row["row"] for row in rows], rows[0]["doctor"]
    if taken := [member for member in members if fold(member) in names]:
        advice = message(
            "one of this team's people would be called {name}, as another doctor is. Rename one.",
            name=taken[0],
        )
        findings.errors.append(availability.problem(advice, numbers, "doctor", team))
    elif not is_listed and len(members) > max(row["people"] for row in rows):
        advice = message(
            "this team's rows overlap, so their people add up, to {n} at once.", n=len(members)
        )
        findings.warnings.append(availability.problem(advice, numbers, "doctor", team))


def _refuse_too_many(availability: ParsedTable, shifts: float) -> None:
    """Refuse, before they are made, more shifts than a table of the largest size could hold."""
    if shifts * len(availability.frame.columns) > MAX_CELLS:
        advice = too_many_cells(message("the table"))
        raise InputError([availability.problem(advice, (), "people")])


def _copies(rows: list[Row], teams: Teams, adds_up: bool) -> Iterator[Row]:
    """Copy a team's rows to each member who has none of their own, or to all if they add up."""
    named = set() if adds_up else {row["doctor"] for row in rows}
    for row in rows:
        team = teams.get(fold(row["doctor"] or ""))
        if team is None:
            yield row
        else:
            yield from ({**row, "doctor": member} for member in team if member not in named)


def _pins(table: ParsedTable, rows: list[Row], teams: Teams, findings: Findings) -> Iterator[Row]:
    """Give a team's boxes on each day to its members, in the order of their names."""
    pinned: dict[str, list[Row]] = {}
    for row in rows:
        if (key := fold(row["doctor"] or "")) not in teams:
            yield row
        elif table.is_valid(row, *row):
            pinned.setdefault(key, []).append(row)
    for key, team_rows in pinned.items():
        used = set()
        for day in DAYS:
            boxes = {row["box"]: row for row in team_rows if row["day"] in (None, day)}
            working = [member for member, days in teams[key].items() if day in days]
            for member, box in zip(working, sorted(boxes), strict=False):
                used |= {(box, None), (box, day)}
                yield {**boxes[box], "doctor": member, "day": day}
        if idle := [row["row"] for row in team_rows if (row["box"], row["day"]) not in used]:
            advice = message("the team has nobody left for this box then, so the pin is left out.")
            findings.warnings.append(table.problem(advice, idle))


def _with_rows(table: ParsedTable, rows: Iterable[Row]) -> ParsedTable:
    return replace(table, frame=pl.DataFrame(list(rows), schema=table.frame.schema))
