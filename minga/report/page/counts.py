"""Why each specialty owns as many boxes as it does."""

from typing import NamedTuple

from minga.domain import PlanResult, Quota
from minga.rules import first_owners
from minga.translation import Translator, phrase


class CountRow(NamedTuple):
    """A specialty's scored count, beside the boxes that it is first owner of in the plan."""

    quota: Quota
    boxes: int
    reason: str


def list_counts(result: PlanResult, translate: Translator) -> list[CountRow]:
    """Explain each specialty's count, the one with most hours first."""
    owned = first_owners(result.draft.preassignment, result.hospital.boxes)
    rows = []
    for quota in sorted(result.quotas.explanation, key=lambda quota: -quota.consultation_hours):
        reason, boxes = translate.render(quota.reason), owned[quota.specialty]
        if boxes != quota.boxes:
            reason = translate(_departure(result), n=quota.boxes, reason=reason)
        rows.append(CountRow(quota, boxes, reason))
    return rows


def _departure(result: PlanResult) -> str:
    """Choose the phrase for a count that is not the scored one."""
    if result.baseline is None:
        return phrase("Demand gives it {n} ({reason}). The plan was laid out with another count.")
    if result.baseline.use == "improve":
        return phrase("Demand gives it {n} ({reason}), but the moves to get there were not taken.")
    return phrase("Demand gives it {n} ({reason}), but this plan keeps the owners as given.")
