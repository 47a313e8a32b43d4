"""Turns a sheet of marks, with days and times across the top, into one record for each shift."""

from collections.abc import Iterator
from dataclasses import dataclass

from minga.domain import clock
from minga.errors import Problem
from minga.ingest.columns import RANGE, cells
from minga.ingest.findings import Findings
from minga.ingest.layouts.day_columns import DayColumn
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, TextTable
from minga.ingest.names import did_you_mean
from minga.translation import as_message, message

WrittenHours = tuple[DayColumn, str]
"""A shift: the column in which it starts, and its range of times as text."""


@dataclass(frozen=True)
class DaysAcross:
    """A sheet with a row for each doctor, and a column for each day and time."""

    grid: TableGrid
    columns: list[DayColumn]
    body: Body
    findings: Findings

    def unfold(self, people: TextTable, keep_empty: bool) -> TextTable:
        """Make a row for each shift. `people` holds the other columns, which go to each shift."""
        in_order = sorted(self.columns, key=lambda column: (column.day, column.start or 0))
        records = []
        for number, person in people.rows.items():
            shifts = [(c.heading, c.day, hours) for c, hours in self._runs(number, in_order)]
            if not shifts and keep_empty:
                shifts = [("", "", "")]
            elif not shifts:
                advice = message("rows with no times were left out.")
                self.findings.warnings.append(Problem(people.source, advice, (number,)))
            for heading, day, hours in shifts:
                records.append((number, heading, person | {"day": day, RANGE: hours}))
        return people.with_records(people.headings | {"day": "day", RANGE: RANGE}, records)

    def refuse_lost_days(self, unread: dict[int, str]) -> None:
        """Report unread columns that hold shifts, so that a misspelled day loses no hours."""
        first, last = self.columns[0], self.columns[-1]
        for place, title in unread.items():
            filled = {
                n: row[place] for n, row in self.body.items() if not cells.is_blank(row[place])
            }
            hint = did_you_mean(title.partition(" ")[0], self.grid.language.days.spellings)
            lost = list(filled) if first.place < place < last.place else []
            if lost and all(filled[n].lower() in ("1", "x") for n in lost):
                advice = message(
                    "this column holds times, but its heading names no day.{hint} Correct the "
                    "heading, or add it to aliases.days.",
                    hint=hint,
                )
                self._refuse(advice, lost[0], title, filled[lost[0]])

    def _runs(self, number: int, in_order: list[DayColumn]) -> Iterator[WrittenHours]:
        """Join marks that follow each other into one shift."""
        runs: list[tuple[DayColumn, int]] = []
        for column in self._marked(number, in_order):
            start, end = column.start or 0, column.end or 0
            if runs and runs[-1][0].day == column.day and start <= runs[-1][1]:
                runs[-1] = (runs[-1][0], max(end, runs[-1][1]))
            else:
                runs.append((column, end))
            if column.before_gap:
                advice = message(
                    "the next column is missing, so this one ends at {time}.", time=clock(end // 60)
                )
                self.findings.warnings.append(
                    Problem(self.grid.source, advice, (number,), column.heading)
                )
        for column, end in runs:
            yield column, f"{clock((column.start or 0) // 60)} - {clock(end // 60)}"

    def _marked(self, number: int, in_order: list[DayColumn]) -> Iterator[DayColumn]:
        row, language = self.body[number], self.grid.language
        marks: dict[tuple[str, int | None], bool] = {}
        for column in in_order:
            cell = row[column.place]
            try:
                marked = bool(cell) and cells.is_marked(language.translate(cell, "yes_no"))
                if marks.setdefault((column.day, column.start), marked) != marked:
                    raise cells.CellError(
                        message("two columns with this heading disagree. Keep one.")
                    )
            except cells.CellError as error:
                self._refuse(as_message(error), number, column.heading, cell)
            else:
                if marked:
                    yield column

    def _refuse(self, advice: str, number: int, heading: str, cell: str) -> None:
        problem = Problem(self.grid.source, advice, (number,), heading, cell or None)
        self.findings.errors.append(problem)
