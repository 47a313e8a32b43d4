"""How many boxes a plan uses through the week."""

from collections.abc import Iterator

from minga.domain import BlockUse, Draft, Hospital, Seat, busiest_groups, hold, mask_of


def list_use(hospital: Hospital, draft: Draft, setup: int) -> tuple[BlockUse, ...]:
    """Count the boxes in each block of the week, on the dates that use most of them then."""
    week, use = hospital.week, []
    for day in week.days:
        dates = list(_by_dates(hospital, [s for s in draft.agenda if s.day == day and s.box]))
        held = [[hold(blocks, setup) for blocks in boxes] for boxes in dates]
        use += [
            BlockUse(day, block, _most(dates, block), _most(held, block))
            for block in range(week.start, week.end)
        ]
    return tuple(use)


def _by_dates(hospital: Hospital, seats: list[Seat]) -> Iterator[list[int]]:
    """Yield each box's consultations, for each of the largest sets of seats that occur together."""
    masks = [seat.recurrence.mask(seat.day, hospital.year) for seat in seats]
    for dates in busiest_groups(masks):
        boxes: dict[str | None, int] = {}
        for seat, its_dates in zip(seats, masks, strict=True):
            if its_dates & dates:
                boxes[seat.box] = boxes.get(seat.box, 0) | mask_of(seat.consultations)
        yield list(boxes.values())


def _most(dates: list[list[int]], block: int) -> int:
    return max((sum(blocks >> block & 1 for blocks in boxes) for boxes in dates), default=0)
