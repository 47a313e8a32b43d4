"""The bounds in plain words, and the subgradient method's progress as a line."""

from math import ceil
from typing import NamedTuple

from minga.domain import PlanResult
from minga.translation import Translator, phrase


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
