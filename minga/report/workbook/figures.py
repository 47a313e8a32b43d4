"""The workbook's first sheet, with the figures of summary.json."""

from minga.domain import PlanResult
from minga.report.shifts import plan_title
from minga.report.summary import summarise
from minga.report.translation import Translator
from minga.report.wording import SOLVERS
from minga.report.workbook.sheet import Cell, Styled, Table

_FIGURES = {
    ("counts", "doctors"): "Number of doctors",
    ("counts", "boxes"): "Number of boxes",
    ("counts", "specialties"): "Number of specialties",
    ("hours", "consultation"): "Consultation hours a week",
    ("match_hours", "specialty"): "Hours in a box of their own or a liked specialty",
    ("match_hours", "corridor"): "Hours elsewhere in their specialty's corridor",
    ("match_hours", "floor"): "Hours elsewhere on their specialty's floor",
    ("match_hours", "outlier"): "Hours on another floor",
    ("hours", "procedure"): "Procedure hours a week",
    ("one_box_all_week", "doctors"): "Doctors who keep one box all week",
    ("one_box_all_week", "out_of"): "Doctors who consult",
    ("value", "preassignment"): "Value of the pre-assignment",
    ("value", "agenda"): "Value of the agenda",
    ("value", "total"): "Total value",
    ("bound", "total"): "Bound on the total, with these box counts",
    ("gap", "total"): "Gap in the total, with these box counts",
    ("bound", "agenda"): "Bound on the agenda, with these owners",
    ("gap", "agenda"): "Gap in the agenda, with these owners",
    ("bound", "free_quotas"): "Bound on the total, with any box counts",
    ("gap", "free_quotas"): "Gap in the total, with any box counts",
}


def summary_table(result: PlanResult) -> Table:
    translate, summary = Translator(result.params.language), summarise(result)
    unseated = result.verdict.unseated
    rows: list[tuple[Cell, Cell]] = [
        (translate("This plan"), Styled(plan_title(result), "alert" if unseated else "text")),
        (translate("Consultation hours without a box"), float(sum(day.hours for day in unseated))),
    ]
    for (group, name), label in _FIGURES.items():
        figure = summary[group][name]
        rows.append((translate(label), Styled(figure, "share") if group == "gap" else figure))
    rows += [
        (translate("Solved with"), SOLVERS[summary["solver"]]),
        (translate("In the grids: a doctor of the box's owner"), Styled("Aa", "owner")),
        (translate("In the grids: a doctor of another specialty"), Styled("Aa", "guest")),
    ]
    return Table(translate("Summary"), [(translate("Item"), 60), (translate("Result"), 30)], rows)
