"""The two stages that search: choosing layouts, and seating the doctors from a baseline."""

from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Baseline, Draft, Hospital, Layouts
from minga.params import Params
from minga.planning.corridors import distribute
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
