"""What every report says of a plan, worked out once."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from minga.domain import Diary, DiaryEntry, PlanResult
from minga.questions.proposal import BaselineComparison, build_proposal
from minga.replanning.changes import Changes, changes_from_baseline
from minga.report.shifts import DoctorShift, join_dates, list_shifts
from minga.report.summary import build_summary
from minga.translation import Translator


@dataclass(frozen=True)
class ReportData:
    """A plan, with the figures and words that its reports share."""

    result: PlanResult

    @cached_property
    def translate(self) -> Translator:
        """The translator for the plan's language."""
        return Translator(self.result.params.language)

    @cached_property
    def shifts(self) -> list[DoctorShift]:
        """Every shift, by doctor, day and time."""
        return list_shifts(self.result.hospital, self.result.draft)

    @cached_property
    def joined_shifts(self) -> list[DoctorShift]:
        """The shifts as charts show them: those that differ only in their dates are one."""
        return join_dates(self.shifts, self.result.hospital.year)

    @cached_property
    def unseated_hours(self) -> float:
        """The hours a week that have no box in the standing plan, whatever closures add."""
        return sum(shift.hours * shift.share for shift in self.shifts if shift.unseated)

    @cached_property
    def stranded(self) -> list[DiaryEntry]:
        """The consultations that closures leave with no box, from the effective date on."""
        diary = self.diary
        entries = (replace(e, dates=e.dates & diary.in_force(e.day)) for e in diary.displaced)
        return [entry for entry in entries if entry.dates and entry.is_unseated]

    @cached_property
    def diary(self) -> Diary:
        """Who is where on each date."""
        from minga.replanning.diary import diary_of  # Here, so that a summary loads no solver.

        return diary_of(self.result)

    @cached_property
    def changes(self) -> Changes | None:
        """What differs from the baseline, if there is one."""
        return changes_from_baseline(self.result)

    @cached_property
    def proposal(self) -> BaselineComparison | None:
        """The plan beside its baseline, if there is one, and what its moves buy."""
        return build_proposal(self.result)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        return build_summary(self.result, self.changes)

    @cached_property
    def title(self) -> str:
        """The plan's heading: its year, any effective date, and if it is partial or a repair."""
        result, translate = self.result, self.translate
        if result.verdict.unseated or self.stranded:
            title = translate("PARTIAL plan for {year}", year=result.params.year)
        else:
            title = translate("Plan for {year}", year=result.params.year)
        if effective := self.diary.effective:
            title = translate("{title}, from {date}", title=title, date=str(effective))
        if result.baseline is None or result.baseline.use != "repair":
            return title
        return translate("{title}, a repair of {name}", title=title, name=result.baseline.name)
