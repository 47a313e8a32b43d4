"""The rules on who is where, and when. Each yields a sentence per breach."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, groupby, permutations

from minga.domain import DAY_NAMES
from minga.verifier.written_plan import WrittenPlan, WrittenSeat


def availability(plan: WrittenPlan) -> Iterator[str]:
    when = plan.hospital.week.describe
    for doctor in plan.hospital.doctors:
        workdays = {workday.day: set(workday.blocks) for workday in doctor.workdays}
        for day in range(len(DAY_NAMES)):
            available = workdays.get(day, set())
            booked = Counter(plan.booked.get((doctor.name, day), ()))
            if idle := available - booked.keys():
                yield f"{doctor.name} has no consultation or procedure on {when(day, idle)}."
            if absent := booked.keys() - available:
                yield f"{doctor.name} is booked but not available on {when(day, absent)}."
            if twice := [block for block, rows in booked.items() if rows > 1]:
                yield f"{doctor.name} is booked more than once on {when(day, twice)}."


def procedures(plan: WrittenPlan) -> Iterator[str]:
    for doctor in plan.hospital.doctors:
        done = [plan.procedures.get((doctor.name, day), set()) for day in range(len(DAY_NAMES))]
        count = sum(map(len, done))
        if count != doctor.procedure_blocks:
            yield (
                f"{doctor.name} has {count} procedure block{'s' * (count != 1)} in the week, "
                f"but procedure_blocks is {doctor.procedure_blocks}."
            )
        for workday in doctor.workdays:
            if closed := done[workday.day].intersection(workday.no_procedures):
                when = plan.hospital.week.describe(workday.day, closed)
                yield f"{doctor.name} has a procedure on {when}, which is for consultations only."


def one_doctor(plan: WrittenPlan) -> Iterator[str]:
    for seats in _seats_by_box_and_day(plan):
        for one, other in combinations(seats, 2):
            if shared := one.blocks & other.blocks:
                yield (
                    f"{one.doctor.name} and {other.doctor.name} are both in box {one.box.name} "
                    f"on {plan.hospital.week.describe(one.day, shared)}."
                )


def setup(plan: WrittenPlan) -> Iterator[str]:
    """Blocks in which both doctors consult are left to `one_doctor`."""
    waits = range(1, plan.rules.setup_blocks + 1)
    for seats in _seats_by_box_and_day(plan):
        for leaving, coming in permutations(seats, 2):
            setting_up = {block + wait for block in leaving.blocks for wait in waits}
            if early := (setting_up - leaving.blocks) & coming.blocks:
                yield (
                    f"{coming.doctor.name} is in box {coming.box.name} on "
                    f"{plan.hospital.week.describe(coming.day, early)}, "
                    f"while it is being set up after {leaving.doctor.name}."
                )


def one_box_a_day(plan: WrittenPlan) -> Iterator[str]:
    for (doctor, day), seats in groupby(plan.seats, lambda seat: (seat.doctor.name, seat.day)):
        boxes = [seat.box.name for seat in seats]
        if len(boxes) > 1:
            yield f"{doctor} uses boxes {' and '.join(boxes)} on {DAY_NAMES[day]}."


def _seats_by_box_and_day(plan: WrittenPlan) -> list[list[WrittenSeat]]:
    grouped = defaultdict(list)
    for seat in plan.seats:
        grouped[seat.box.name, seat.day].append(seat)
    return [grouped[key] for key in sorted(grouped)]
