"""The answers in sentences, which the page and the terminal share. Each is a message."""

from minga.domain import CapacityPlan, CapacityResult, Obstacle, Peak, SpecialtyNeed, Transfer
from minga.report.capacity.steps import list_steps, match_of, points
from minga.report.wording import count_boxes
from minga.translation import join, listing, message, plural

OBSTACLES: dict[Obstacle, str] = {
    "no_box": message("has no box"),
    "fixed": message("its boxes are fixed"),
    "min_boxes": message("at its min_boxes"),
    "max_boxes": message("at its max_boxes"),
    "no_giver": message("nobody can give one"),
    "not_found": message("no plan was found"),
}


def headline(found: CapacityResult) -> str:
    """Say whether the hospital must build."""
    if not (kept := found.params.capacity.spare_boxes):
        return _whether_it_fits(found)
    counted = message("That counts {boxes} kept free at the peak.", boxes=count_boxes(kept))
    return _whether_it_fits(found) + " " + counted


def _whether_it_fits(found: CapacityResult) -> str:
    held = len(found.hospital.boxes)
    if found.fewest and found.fewest.close:
        return message(
            "There is no need to build: today's hours fit in {n:number} of the {all:number} boxes.",
            n=found.fewest.boxes,
            all=held,
        )
    if found.fewest and found.bound >= held:
        return message("Today's hours fit, and need every box.")
    if found.fewest:
        return message("Today's hours fit, but no plan was found that closes a box.")
    if found.lacking:
        return message(
            "Today's hours do not fit: the hospital lacks at least {boxes}.",
            boxes=count_boxes(found.lacking),
        )
    return message("No plan was found for today's hours, though none was proven impossible.")


def bound(found: CapacityResult) -> str:
    """Say what is proven of the fewest boxes for today's hours."""
    return _proven(found.bound, found.fewest)


def levelled_bound(found: CapacityResult) -> str:
    """Say what is proven of the fewest boxes with days moved."""
    return message(
        "It is proven that no moves of up to {minutes} minutes allow fewer than {boxes}.",
        minutes=found.params.capacity.flex_minutes,
        boxes=count_boxes(found.levelled_bound),
    )


def _proven(least: int, plan: CapacityPlan | None) -> str:
    if plan and plan.boxes <= least:
        return message("It is proven that no plan can do with fewer.")
    return message("It is proven that no plan can do with fewer than {n:number}.", n=least)


def no_levelling(found: CapacityResult) -> str:
    """Say why there is no levelled step."""
    if not (minutes := found.params.capacity.flex_minutes):
        return message("No day was moved, since capacity.flex_minutes is 0.")
    if found.fewest is None:
        return message(
            "Moving days by up to {minutes} minutes gave no plan either.", minutes=minutes
        )
    return message("Moving days by up to {minutes} minutes freed no further box.", minutes=minutes)


def free_corridors(plan: CapacityPlan) -> str:
    """Name the corridors that a plan leaves empty. Empty if there are none."""
    names = listing(plan.corridors)
    n = len(plan.corridors)
    said = plural(n, "Corridor {names} comes free.", "Corridors {names} come free.", names=names)
    return said if n else ""


def describe_peak(found: CapacityResult, peak: Peak) -> str:
    """Say when a peak is, and how many boxes are held then."""
    said = message(
        "{when}: {boxes} held at once",
        when=found.hospital.week.describe(peak.day, peak.blocks),
        boxes=count_boxes(peak.boxes),
    )
    if peak.specialties:
        said += message(", by {specialties} alone", specialties=listing(peak.specialties))
    if peak.dates:
        said += message(", on {dates}", dates=listing(list(map(str, peak.dates)), 3))
    return said + "."


def spare(found: CapacityResult) -> str:
    """Say what the figures allow for overruns, and name the setting."""
    if kept := found.params.capacity.spare_boxes:
        return message(
            "These figures include {boxes} kept free even at the peak (capacity.spare_boxes), "
            "and no other spare for overruns.",
            boxes=count_boxes(kept),
        )
    return message(
        "These figures assume no spare for overruns: every consultation ends on time. To keep some "
        "boxes free at the peak, set capacity.spare_boxes in params.yaml."
    )


def price_in_match(found: CapacityResult) -> str:
    """Say how far the last step lowers the match. Empty if it does not, or there is no step."""
    steps = list_steps(found)
    if not (found.today and steps) or points(steps[-1].plan.verdict, found.today.verdict) >= 0:
        return ""
    return message(
        "Fewer boxes put more doctors in other specialties' boxes. The hours in their own or a "
        "liked one go from {today:share} today to {then:share} with {boxes}.",
        today=match_of(found.today.verdict),
        then=match_of(steps[-1].plan.verdict),
        boxes=count_boxes(steps[-1].plan.boxes),
    )


def by_need(found: CapacityResult) -> list[SpecialtyNeed]:
    """Sort the specialties by what one more box would add, then by what one fewer would take."""

    def claim(need: SpecialtyNeed) -> tuple[float, float]:
        gain = 0 if need.more is None else need.more - need.planned
        return round(gain, 2), 0 if need.fewer is None else round(need.planned - need.fewer, 2)

    return sorted(found.specialties, key=claim, reverse=True)


def worst_need(found: CapacityResult) -> SpecialtyNeed | None:
    """Find the worst-served specialty's figures."""
    return next((n for n in found.specialties if n.specialty == found.worst_served), None)


def worst_served(found: CapacityResult) -> str:
    """Say who is worst served, and what one more box would do for them."""
    if not found.specialties:
        return message("That takes a plan for today's hours, and there is none.")
    if (need := worst_need(found)) is None:
        return message("Every consultation is already in a box of its own or a liked specialty.")
    served = message(
        "{specialty} is the worst served, with {part:share} of its hours in its own or a liked "
        "specialty's boxes.",
        specialty=need.specialty,
        part=need.at_home / need.hours,
    )
    if need.more is None:
        why = OBSTACLES[need.why_no_more or "not_found"]
        gain = message("It cannot have one more ({why}).", why=why)
    elif need.more > need.reseated:
        hours = need.more - need.planned
        gain = message("One more box would add {hours:number} h a week in its own.", hours=hours)
    else:
        gain = message("One more box would not help it.")
    if gains_by_reseating(need):
        hours = need.reseated - need.planned
        gain += " " + message("Moving doctors alone would add {hours:number} h.", hours=hours)
    return join(" ", (served, gain))


def gains_by_reseating(need: SpecialtyNeed) -> bool:
    """Tell whether a specialty would gain an hour a week or more with no other box."""
    return need.reseated >= need.planned + 1


def limits(transfer: Transfer) -> str:
    """Say which limits make a transfer."""
    return message(
        "min_boxes {least} for {taker}, and max_boxes {most} for {giver}",
        least=transfer.min_boxes,
        taker=transfer.taker,
        most=transfer.max_boxes,
        giver=transfer.giver,
    )
