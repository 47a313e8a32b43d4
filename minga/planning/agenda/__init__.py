"""Stage two: where each doctor sits in each block, for a given layout. Begin at order.py."""

from minga.planning.agenda.exact.closing import is_wide, solve_for_value
from minga.planning.agenda.exact.stranded import ExactSeating
from minga.planning.agenda.further_owners import add_further_owners
from minga.planning.agenda.greedy import greedy_start, procedures_at_peaks
from minga.planning.agenda.mip.candidates import Candidate, as_it_is, left_stranded, with_followers
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.objectives import LeastDisruption, NetValue
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.mip.whole import whole_agenda_size
from minga.planning.agenda.one_box.bound import bound_one_box
from minga.planning.agenda.packing.search import NO_SHIFTS, Steps
from minga.planning.agenda.packing.tables import Layer
from minga.planning.agenda.packing.week import Packed, pack_week, take_packed
from minga.planning.agenda.record import step_taken
from minga.planning.agenda.relaxation.pricing import (
    find_prices,
    impossibility_prices,
    proves_impossible,
)
from minga.planning.agenda.relaxation.subgradient import BeasleySteps
from minga.planning.agenda.reseating import TOLERANCE, Reseating
from minga.planning.agenda.solver import AgendaSolver
from minga.planning.agenda.steps import keep_one_box
