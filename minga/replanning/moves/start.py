"""The plan nearest to a baseline that keeps every rule. Improvement starts from it."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from minga.domain import Baseline, Draft, Hospital, Layouts, Preassignment
from minga.errors import NoPlanError, NoRepairError, TooManyMovesError
from minga.params import Params
from minga.planning.agenda import AgendaSolver
from minga.planning.corridors import (
    CorridorModel,
    corridor_counts_of,
    distribute,
    nearest_layout,
)
from minga.planning.drafting import seat_in_some_layout
from minga.replanning.repair import inherit_layout, repair_agenda
from minga.rules import Valuation
from minga.schedule import layout_problem, list_seats
from minga.translation import listing, message


def starting_layout(
    hospital: Hospital, counts: Mapping[str, int], baseline: Baseline, params: Params
) -> Layouts:
    """Carry the baseline's owners over, changing only those that must. Raises NoPlanError."""
    if _keeps_owners(baseline):
        return inherit_layout(hospital, counts, baseline, params)
    layout = nearest_layout(Valuation(hospital, params), counts, baseline, params)
    if layout is None:
        fact = message("The boxes cannot be given owners that keep every rule on who may own them.")
        raise NoPlanError([fact], proven=False)
    return Layouts((layout,))


def starting_plan(
    hospital: Hospital,
    counts: Mapping[str, int],
    layouts: Layouts,
    baseline: Baseline,
    params: Params,
) -> Draft:
    """Seat everyone with the fewest moves, changing more owners only where it takes that.

    Raises NoPlanError.
    """
    if _keeps_owners(baseline):
        draft = repair_agenda(hospital, layouts, baseline, params)
    else:
        draft = _in_nearest_layout(hospital, counts, layouts, baseline, params)
    _require_within_limit(draft.preassignment, baseline, params)
    return draft


def _keeps_owners(baseline: Baseline) -> bool:
    """Tell whether this is the repair of a valid plan, which changes no box's owners."""
    return baseline.use == "repair" and baseline.source != "tables" and not baseline.violations


def _in_nearest_layout(
    hospital: Hospital,
    counts: Mapping[str, int],
    layouts: Layouts,
    baseline: Baseline,
    params: Params,
) -> Draft:
    partial_plan = None
    try:
        draft = repair_agenda(hospital, layouts, baseline, params)
        if not any(seat.unseated for seat in draft.agenda):
            return draft
        partial_plan = draft
    except NoRepairError:
        pass
    try:
        layout, solver = seat_in_some_layout(hospital, layouts, params, baseline)
    except NoPlanError as error:
        if error.proven:
            raise
        layout, solver = _near_a_blank_plan(hospital, counts, baseline, params)
    if partial_plan and (solver.schedule.stranded() or _exceeds_limit(layout, baseline, params)):
        return partial_plan
    other = replace(layouts, candidates=(layout,))
    return repair_agenda(hospital, other, baseline, params, list_seats(solver.schedule))


def _near_a_blank_plan(
    hospital: Hospital, counts: Mapping[str, int], baseline: Baseline, params: Params
) -> tuple[Preassignment, AgendaSolver]:
    """Seat everyone as in a blank building, then keep what owners its corridors' counts allow."""
    valuation = Valuation(hospital, params)
    blank, solver = seat_in_some_layout(hospital, distribute(hospital, counts, params), params)
    owned = corridor_counts_of(valuation, blank)

    def same_counts(model: CorridorModel) -> None:
        for corridor, name in product(model.corridors, counts):
            model.require(model.count(name, corridor) == owned[corridor.name].get(name, 0))

    if nearer := nearest_layout(valuation, counts, baseline, params, same_counts):
        other = AgendaSolver(layout_problem(hospital, nearer, params))
        if other.seat_everyone():
            return nearer, other
    return blank, solver


def _exceeds_limit(layout: Preassignment, baseline: Baseline, params: Params) -> bool:
    most = params.moves.most_boxes
    return most is not None and len(baseline.changed_boxes(layout)) > most


def _require_within_limit(layout: Preassignment, baseline: Baseline, params: Params) -> None:
    if _exceeds_limit(layout, baseline, params):
        boxes = baseline.changed_boxes(layout)
        fact = message(
            "moves.most_boxes is {most}, but the nearest plan that was found to keep every rule "
            "changes the first owner of {n}: {boxes}.",
            most=params.moves.most_boxes,
            n=len(boxes),
            boxes=listing(boxes),
        )
        remedy = message("Raise moves.most_boxes to {n}.", n=len(boxes))
        raise TooManyMovesError([fact], proven=False, remedies=(remedy,))
