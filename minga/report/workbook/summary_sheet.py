"""The workbook's first worksheet, with the figures of summary.json."""

from minga.replanning.edits import TAKEN
from minga.report.data import ReportData
from minga.report.wording import SOLVERS, one_box_outlook
from minga.report.workbook.sheet import Cell, SheetContents, Styled
from minga.translation import phrase

_TAKEN_MEANS = phrase("In the grids: another row of the box takes this time on some of these dates")
_FIGURES = {
    ("counts", "doctors"): phrase("Number of doctors"),
    ("counts", "boxes"): phrase("Number of boxes"),
    ("counts", "specialties"): phrase("Number of specialties"),
    ("hours", "consultation"): phrase("Consultation hours a week"),
    ("match_hours", "specialty"): phrase("Hours in a box of their own or a liked specialty"),
    ("match_hours", "corridor"): phrase("Hours elsewhere in their specialty's corridor"),
    ("match_hours", "floor"): phrase("Hours elsewhere on their specialty's floor"),
    ("match_hours", "outlier"): phrase("Hours on another floor"),
    ("hours", "procedure"): phrase("Procedure hours a week"),
    ("one_box_all_week", "doctors"): phrase("Doctors who keep one box all week"),
    ("one_box_all_week", "out_of"): phrase("Doctors who consult"),
    ("value", "preassignment"): phrase("Value of the pre-assignment"),
    ("value", "agenda"): phrase("Value of the agenda"),
    ("value", "total"): phrase("Total value"),
    ("bound", "total"): phrase("Bound on the total, with these box counts"),
    ("gap", "total"): phrase("Gap in the total, with these box counts"),
    ("bound", "agenda"): phrase("Bound on the agenda, with these owners"),
    ("gap", "agenda"): phrase("Gap in the agenda, with these owners"),
    ("bound", "free_quotas"): phrase("Bound on the total, with any box counts"),
    ("gap", "free_quotas"): phrase("Gap in the total, with any box counts"),
}


def summary_sheet(data: ReportData) -> SheetContents:
    """Build the sheet of the plan's figures, with the key to the grids' colours."""
    result = data.result
    translate, summary = data.translate, data.summary
    unseated = result.verdict.unseated
    rows: list[tuple[Cell, Cell]] = [
        (
            translate("This plan"),
            Styled(data.title, "alert" if unseated or data.stranded else "text"),
        ),
        (translate("Consultation hours without a box"), float(sum(day.hours for day in unseated))),
    ]
    for (group, name), label in _FIGURES.items():
        figure = summary[group][name]
        rows.append((translate(label), Styled(figure, "share") if group == "gap" else figure))
    if outlook := one_box_outlook(summary):
        rows.append(
            (translate("Could more keep one box?"), " ".join(map(translate.render, outlook)))
        )
    rows += [
        (translate("Solved with"), SOLVERS[summary["solver"]]),
        (translate("In the grids: a doctor of the box's owner"), Styled("Aa", "owner")),
        (translate("In the grids: a doctor of another specialty"), Styled("Aa", "guest")),
    ]
    if result.hospital.is_dated:
        rows.append((translate(_TAKEN_MEANS), Styled(TAKEN, "taken")))
    rows += [
        (
            translate("To move a doctor, save an edit here and run `minga adopt`"),
            translate("Sheet By doctor, column Box"),
        ),
        (translate("To give a box another owner"), translate("Sheet By box, column Owner")),
    ]
    return SheetContents(
        translate("Summary"), [(translate("Item"), 60), (translate("Result"), 30)], rows
    )
