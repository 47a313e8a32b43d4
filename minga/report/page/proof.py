"""The bounds in plain words, the search's steps, and the subgradient method's progress."""

from math import ceil
from typing import NamedTuple

from minga.domain import PlanResult, SearchStep
from minga.translation import Translator, phrase

STEP_NAMES = {
    "greedy_start": phrase("The greedy start"),
    "given_start": phrase("The agenda that came with the layout"),
    "seating_search": phrase("Local search, to seat everyone"),
    "packing": phrase("Packing the week afresh"),
    "proof_by_prices": phrase("Looking for a proof that no agenda exists"),
    "exact_seating": phrase("Exact models of the tight days"),
    "exact_partial_seating": phrase("Exact models, to seat as many as can be"),
    "seating_mips": phrase("Small MIPs, to seat everyone"),
    "value_search": phrase("Local search, for value"),
    "value_mips": phrase("Small MIPs, for value"),
    "merging_mips": phrase("Small MIPs on further runs of the search, and then mending weeks"),
    "exact_value": phrase("Exact models, to close a wide gap"),
    "whole_mip": phrase("One MIP, for value"),
    "further_owners": phrase("Further owners for shared boxes"),
    "one_box_search": phrase("Local search, for one box all week"),
    "whole_weeks": phrase("Giving out boxes by whole weeks"),
    "one_box_mips": phrase("Small MIPs, for one box all week"),
    "whole_one_box_mip": phrase("One MIP, for one box all week"),
    "one_box_trade": phrase("Giving up value for one box all week"),
    "baseline": phrase("The seats that people have today"),
    "repair": phrase("Repair, with the fewest moves"),
    "moves_that_pay": phrase("The moves that pay"),
    "one_box_among_moved": phrase("One box all week, for those who move anyway"),
}


class BoundProgress(NamedTuple):
    """How the subgradient method's bound fell, as a line to draw."""

    steps: int
    first: float
    last: float
    path: str
    """In SVG, 1,000 wide and 100 high: the first bound is at the top, the plan at the bottom."""


def claim(result: PlanResult, translate: Translator) -> str:
    """Say how much better any plan could be.

    A gap is a share of the bound. This is a share of the plan, and is rounded up to be true.
    """
    value, bound = result.verdict.value.total, result.bounds.total
    if round(bound - value, 6) <= 0:
        return translate("No plan with these box counts is better.")
    if value <= 0:
        english = phrase("No plan with these box counts is worth more than {bound}.")
        return translate(english, bound=translate.number(bound))
    margin = translate.share(ceil(1000 * (bound - value) / value), 1000)
    english = phrase("No plan with these box counts is more than {margin} better.")
    return translate(english, margin=margin)


def search_steps(result: PlanResult, translate: Translator) -> list[tuple[str, SearchStep, float]]:
    """List the steps by which the agenda was found, each with its name and the value it added."""
    rows, before = [], 0.0
    for step in result.draft.steps:
        rows.append((translate(STEP_NAMES.get(step.step, step.step)), step, step.agenda - before))
        before = step.agenda
    return rows


def progress(result: PlanResult) -> BoundProgress | None:
    """Trace the bound's fall. There is no line where the first bound already met the plan."""
    history, value = result.bounds.history, result.verdict.value.agenda
    if not history or round(history[0] - value, 6) <= 0:
        return None
    steps, drawn = [], 0.0
    for step, bound in enumerate(history):
        depth = round(100 * (history[0] - bound) / (history[0] - value), 1)
        if depth != drawn:
            steps.append(f"H{1000 * step // len(history)}V{depth:g}")
            drawn = depth
    return BoundProgress(len(history), history[0], history[-1], f"M0 0{''.join(steps)}H1000")
