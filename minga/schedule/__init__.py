"""The one account of who holds what and when, for all that seats, moves or advises.

    schedule, tasks = schedule_of(hospital, preassignment, agenda, params)
    for option in schedule.options(task):    # the boxes that the rules allow
        schedule.conflicts(task, option)     # who is in the way, on which dates, by which rule
        schedule.gain(task, option)
    change = schedule.apply(task, option)
    schedule.undo(change)

A task is a `DoctorDay`: a doctor's weekday, or a single session. An `Option` holds a set of
resources, which today are boxes. `AgendaProblem` has what does not change, as arrays for the
searches. Blocks and dates are the bits of integers.
"""

from minga.schedule.arrays import FORBIDDEN, Floats, Ints, as_rows, padded
from minga.schedule.building import layout_problem, ownerless_problem
from minga.schedule.doctor_days import DoctorDay, list_doctor_days, meetings, shared_setup
from minga.schedule.options import Conflict, Option, in_box
from minga.schedule.problem import AgendaProblem
from minga.schedule.rates import Rates
from minga.schedule.rule_tables import RuleTables, overlap
from minga.schedule.schedule import Owners, Schedule
from minga.schedule.seats import (
    describe_stranded,
    list_seats,
    schedule_of,
    seat_in_part,
    take_seats,
)
