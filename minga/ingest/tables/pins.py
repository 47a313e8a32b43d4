"""Pins, one for each doctor and workday."""

from minga.domain import DAYS, Doctor, Pin
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import day_name, join, message


def build_pins(
    table: ParsedTable, doctors: tuple[Doctor, ...], findings: Findings
) -> tuple[Pin, ...]:
    """Build a pin for each doctor and workday, and report pins that contradict each other."""
    workdays = {
        doctor.name: sorted({workday.day for workday in doctor.workdays}) for doctor in doctors
    }
    claims: dict[tuple[str, int], dict[int, str]] = {}
    for row in table.rows():
        if not table.is_valid(row, *row):
            continue
        days = [day for day in workdays.get(row["doctor"], ()) if row["day"] in (None, DAYS[day])]
        if not days:
            advice = message("the doctor has no availability then, so the pin is left out.")
            findings.warnings.append(table.problem(advice, [row["row"]]))
        for day in days:
            claims.setdefault((row["doctor"], day), {})[row["row"]] = row["box"]
    clashes: dict[tuple[str, tuple[int, ...]], list[str]] = {}
    for (doctor, day), boxes in sorted(claims.items()):
        if len(set(boxes.values())) > 1:
            clashes.setdefault((doctor, tuple(boxes)), []).append(day_name(day))
    for (doctor, rows), day_names in clashes.items():
        advice = message(
            "{doctor} is pinned to different boxes on {day_names}, but uses one box a day. Keep "
            "one pin a day; a pin with no day holds on every day.",
            doctor=doctor,
            day_names=join(", ", day_names),
        )
        findings.errors.append(table.problem(advice, rows, "box"))
    pins = (Pin(doctor, min(boxes.values()), day) for (doctor, day), boxes in claims.items())
    return tuple(sorted(pins, key=lambda pin: (pin.doctor, pin.day)))
