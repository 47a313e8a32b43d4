"""The two stages that search: choosing layouts, and seating the doctors in one of them."""

from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Baseline, Draft, Hospital, Layouts
from minga.params import Params
from minga.planning.corridors import describe_changes, distribute, first_counts, seat_in_some_layout
from minga.questions.no_plan import require_possible
from minga.replanning.moves import (
    improve,
    record_moves,
    starting_layout,
    starting_plan,
    stays_as_it_is,
    unchanged_draft,
)
from minga.translation import message


def choose_layouts(
    hospital: Hospital, counts: Mapping[str, int], params: Params, baseline: Baseline | None = None
) -> Layouts:
    """Lay out the box counts, or carry the baseline's layout over. Raises NoPlanError."""
    if baseline is not None and stays_as_it_is(baseline, hospital, counts, params):
        return Layouts((baseline.preassignment,))
    require_possible(hospital, params)
    if baseline is None:
        return distribute(hospital, counts, params)
    return starting_layout(hospital, counts, baseline, params)


def solve_from_baseline(
    hospital: Hospital,
    counts: Mapping[str, int],
    layouts: Layouts,
    params: Params,
    baseline: Baseline,
) -> Draft:
    """Keep, repair or improve a baseline, as its `use` says. Raises NoPlanError."""
    if stays_as_it_is(baseline, hospital, counts, params):
        draft = unchanged_draft(baseline, params)
    else:
        draft = starting_plan(hospital, counts, layouts, baseline, params)
        if baseline.use == "improve":
            return _noting_share(improve(hospital, counts, draft, baseline, params), params)
    draft = record_moves(hospital, counts, draft, baseline, params)
    return _noting_share(draft, params) if baseline.use == "improve" else draft


def _noting_share(draft: Draft, params: Params) -> Draft:
    """Say why `agenda.one_box_share` does little, if it is set and the seats are a baseline's."""
    if not params.agenda.one_box_share or draft.one_box_trade:
        return draft
    note = message(
        "From a baseline, agenda.one_box_share moves only days that get a new box anyway. "
        "`minga plan --fresh` uses it for everyone."
    )
    return replace(draft, notes=(*draft.notes, note))


def solve_agenda(hospital: Hospital, layouts: Layouts, params: Params) -> Draft:
    """Plan the week in the best layout, or in another if that has no agenda. Raises NoPlanError."""
    layout, solver = seat_in_some_layout(hospital, layouts, params)
    notes = layouts.notes
    if layout != layouts.candidates[0]:
        note = message("No agenda was found for the best layout, so another was taken")
        counts = first_counts(hospital, layouts.candidates[0])
        if changes := describe_changes(hospital, counts, layout):
            note += message(", with other box counts: {changes}", changes=changes)
        notes += (note + ".",)
    draft = solver.finish(notes)
    # Stage one counted on every pin, which a partial plan may not keep.
    covered = layout in layouts.candidates and not any(seat.unseated for seat in draft.agenda)
    return replace(draft, layout_bound=layouts.bound) if covered else draft
