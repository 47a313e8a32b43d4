"""Computes each specialty's box count, by Scoring, α-level or their blend [6.1.2]."""

import logging
import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path

from minga.domain import Hospital, Quota, Quotas
from minga.errors import NoPlanError
from minga.files import write_csv
from minga.params import Params, QuotaParams
from minga.planning.score.alpha import adjust
from minga.planning.score.demand import Demand, demands
from minga.planning.score.limits import CountLimits, find_limits
from minga.planning.score.rounding import round_targets
from minga.planning.score.scoring import rescale
from minga.rules import RuleBook
from minga.translation import message

logger = logging.getLogger(__name__)


def score(hospital: Hospital, params: Params) -> Quotas:
    """Divide the boxes among the specialties. Raises NoPlanError if the limits allow no way."""
    logger.info(
        message(
            "Dividing {n} boxes among {specialties} specialties",
            n=len(hospital.boxes),
            specialties=len(hospital.specialties),
        )
    )
    demand, rules = demands(hospital), RuleBook(hospital, params)
    try:
        return _count(rules, demand, find_limits(rules, demand), params.quotas)
    except NoPlanError:
        # A further owner of a shared box is in its corridor with no box counted to it.
        if not any(max(box.max_owners, len(box.fixed_owners)) > 1 for box in hospital.boxes):
            raise
    return _count(rules, demand, find_limits(rules, demand, sharing=True), params.quotas)


def write_explanation(quotas: Quotas, path: Path) -> None:
    """Write a CSV file with one row for each specialty's `Quota`."""
    header = [field.name for field in fields(Quota)]
    write_csv(path, header, (asdict(quota).values() for quota in quotas.explanation))


def _count(
    rules: RuleBook,
    demand: Mapping[str, Demand],
    limits: Mapping[str, CountLimits],
    params: QuotaParams,
) -> Quotas:
    hospital = rules.hospital
    rescaled = rescale(demand, limits, len(hospital.boxes))
    adjusted = adjust(demand, limits, len(hospital.boxes), params)
    share = {"scoring": 1.0, "alpha": 0.0, "blend": params.scoring_share}[params.method]
    targets = {
        name: round(share * rescaled[name] + (1 - share) * adjusted[name], 9) for name in limits
    }
    counts = round_targets(rules, targets, limits)
    explanation = tuple(
        Quota(
            specialty=name,
            boxes=counts[name],
            consultation_hours=round(hospital.week.hours(demand[name].consultation_blocks), 2),
            peak=demand[name].available.peak,
            fewest=limit.fewest,
            most=limit.most,
            score=round(demand[name].consulting.mean, 2),
            rescaled_score=round(rescaled[name], 2),
            alpha_level=demand[name].consulting.level(params.alpha),
            adjusted_level=adjusted[name],
            target=round(targets[name], 2),
            reason=_reason(counts[name], targets[name], limit),
        )
        for name, limit in limits.items()
    )
    return Quotas(counts, explanation)


def _reason(count: int, target: float, limits: CountLimits) -> str:
    """Say in a few words why a specialty has this count."""
    if count > limits.max_useful:
        spare = count - limits.max_useful
        return message("all it can fill, and {n} that no other can use", n=spare)
    if not math.floor(target) <= count <= math.ceil(target):
        return message("moved from its target by only_for")
    if count == limits.usable:
        return message("all it can fill")
    if count == limits.most:
        return message("its maximum (max_boxes)")
    if count == limits.fewest == target:
        return message("its minimum ({cause})", cause=limits.cause)
    if count == target:
        return message("its target")
    up = count > target
    return message("its target, rounded up") if up else message("its target, rounded down")
