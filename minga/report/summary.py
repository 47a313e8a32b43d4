"""summary.json: a plan's figures, for programs."""

import json
from dataclasses import asdict
from typing import Any

from minga.report.dossier import Dossier
from minga.week import DAYS, runs

FORMAT = 1


def summarise(dossier: Dossier) -> dict[str, Any]:
    """The contents of summary.json. Gaps are fractions of the bound."""
    hospital, draft, verdict = dossier.hospital, dossier.draft, dossier.verdict
    value = verdict.value
    compared = {
        "agenda": (dossier.bounds.agenda, value.agenda),
        "total": (dossier.bounds.total, value.total),
        "free_quotas": (dossier.bounds.free_quotas, value.total),
    }
    consultations = sum(len(seat.consultations) for seat in draft.agenda)
    procedures = sum(len(seat.procedures) for seat in draft.agenda)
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
                "hours": hospital.week.hours(end - start),
            }
            for day in verdict.unseated
            for start, end in runs(day.blocks)
        ],
        "solver": draft.solver,
        "mips": draft.mips,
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
        "notes": list(draft.notes),
        "warnings": [str(warning) for warning in dossier.warnings],
        **_replan(dossier),
    }


def _replan(dossier: Dossier) -> dict[str, Any]:
    """Moved and retimed days are those of doctors whose own rows did not change."""
    if dossier.baseline is None or (changes := dossier.changes) is None:
        return {}
    return {
        "replan": {
            "from": dossier.baseline.name,
            "moved_doctor_days": changes.imposed("moved"),
            "retimed_doctor_days": changes.imposed("procedures"),
            "doctors_to_tell": len({day.doctor for day in changes.days}),
            "boxes_with_other_owners": len(changes.owners),
        }
    }


def summary_json(dossier: Dossier) -> str:
    return json.dumps(summarise(dossier), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _gap(bound: float, value: float) -> float:
    return _rounded((bound - value) / bound) if bound else 0.0


def _rounded(number: float) -> float:
    """Adding zero turns -0.0 into 0.0."""
    return round(number, 6) + 0.0
