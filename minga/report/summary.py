"""summary.json: a plan's figures, for programs."""

import json
from dataclasses import asdict
from typing import Any

from minga.domain import DAYS, PlanResult, runs
from minga.replanning.changes import Changes, closure_notices

FORMAT = 1


def build_summary(result: PlanResult, changes: Changes | None) -> dict[str, Any]:
    """Return the contents of summary.json. Gaps are fractions of the bound."""
    hospital, draft, verdict = result.hospital, result.draft, result.verdict
    value = verdict.value
    compared = {
        "agenda": (result.bounds.agenda, value.agenda),
        "total": (result.bounds.total, value.total),
        "free_quotas": (result.bounds.free_quotas, value.total),
    }
    shares = [(seat, seat.recurrence.share(seat.day, hospital.year)) for seat in draft.agenda]
    consultations = sum(len(seat.consultations) * share for seat, share in shares)
    procedures = sum(len(seat.procedures) * share for seat, share in shares)
    return {
        "format": FORMAT,
        "value": asdict(value),
        "bound": {name: _rounded(bound) for name, (bound, _) in compared.items()},
        "gap": {name: _gap(*pair) for name, pair in compared.items()},
        "match_hours": dict(verdict.match_hours),
        "partial": bool(verdict.unseated),
        "unseated": [
            {
                "doctor": day.doctor,
                "day": DAYS[day.day],
                "start": hospital.week.clock(start),
                "end": hospital.week.clock(end),
                "hours": hospital.week.hours(end - start)
                * day.recurrence.share(day.day, hospital.year or result.params.year),
                **day.recurrence.fields(),
            }
            for day in verdict.unseated
            for start, end in runs(day.blocks)
        ],
        "solver": draft.solver,
        "mips": draft.mips,
        "steps": [asdict(step) for step in draft.steps],
        "stopped_early": draft.stopped_early or result.bounds.stopped_early,
        "counts": {
            "doctors": len(hospital.doctors),
            "boxes": len(hospital.boxes),
            "corridors": len({box.corridor for box in hospital.boxes}),
            "specialties": len(hospital.specialties),
        },
        "hours": {
            "consultation": _rounded(hospital.week.hours(consultations)),
            "procedure": _rounded(hospital.week.hours(procedures)),
        },
        "one_box_all_week": {
            "doctors": verdict.one_box_all_week,
            "out_of": verdict.consulting_doctors,
        },
        "one_box": {
            "bound": result.bounds.one_box,
            "trade": draft.one_box_trade and asdict(draft.one_box_trade),
        },
        "notes": [str(note) for note in draft.notes],
        "warnings": [str(warning) for warning in result.warnings],
        **_moves(result, changes),
        **_replan(result, changes),
    }


def _moves(result: PlanResult, changes: Changes | None) -> dict[str, Any]:
    """Say what moved from the baseline, what that broke, and what more moves would gain."""
    if result.baseline is None or changes is None:
        return {}
    baseline, record, bound = result.baseline, result.draft.moves, result.bounds.total
    price = record.price_of_staying if record else 0
    return {
        "moves": {"from": baseline.name, **changes.count_moves()},
        "baseline": {
            "source": baseline.source,
            "use": baseline.use,
            "violations": [str(violation) for violation in baseline.violations],
        },
        "price_of_staying": {"value": _rounded(price), "gap": _gap(bound, bound - price)},
    }


def _replan(result: PlanResult, changes: Changes | None) -> dict[str, Any]:
    """Summarise a repair. Moved and retimed days count only doctors whose rows did not change."""
    if result.baseline is None or changes is None or result.baseline.use != "repair":
        return {}
    return {
        "replan": {
            "from": result.baseline.name,
            "moved_doctor_days": changes.imposed("moved"),
            "retimed_doctor_days": changes.imposed("procedures"),
            "doctors_to_tell": len(
                {day.doctor for day in changes.days} | {n.doctor for n in closure_notices(result)}
            ),
            "boxes_with_other_owners": len(changes.owners),
        }
    }


def summary_json(summary: dict[str, Any]) -> str:
    """Write a summary as the text of summary.json."""
    return json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _gap(bound: float, value: float) -> float:
    return _rounded((bound - value) / bound) if bound else 0.0


def _rounded(number: float) -> float:
    """Round to six decimals. Adding zero turns -0.0 into 0.0."""
    return round(number, 6) + 0.0
