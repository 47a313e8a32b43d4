"""Stage two: where each doctor sits in each block, for a given layout."""

from minga.agenda.building import doctor_day_rates, layout_problem, ownerless_problem
from minga.agenda.doctor_days import DoctorDay, list_doctor_days, meetings, shared_setup
from minga.agenda.exact.closing import is_wide, solve_for_value
from minga.agenda.exact.stranded import ExactSeating
from minga.agenda.finish import finish_agenda
from minga.agenda.mip.model import AgendaModel
from minga.agenda.mip.options import Option, stranded_option, with_tied_options
from minga.agenda.mip.solve import solve_and_apply
from minga.agenda.mip.whole import whole_agenda_size
from minga.agenda.one_box.bound import bound_one_box
from minga.agenda.packing.search import NO_BURDENS, Steps
from minga.agenda.packing.tables import Layer
from minga.agenda.packing.week import Packed, pack_week, take_packed
from minga.agenda.problem import (
    FORBIDDEN,
    AgendaProblem,
    Floats,
    Ints,
    as_rows,
)
from minga.agenda.relaxation.pricing import find_prices, impossibility_prices, proves_impossible
from minga.agenda.relaxation.subgradient import BeasleySteps
from minga.agenda.rule_tables import RuleTables, overlap
from minga.agenda.search.greedy import greedy_start, procedures_at_peaks
from minga.agenda.search.improvement import NeighbourhoodSearch
from minga.agenda.search.local_search import LocalSearch
from minga.agenda.seating import IndexedSeat, Seating, describe_stranded
from minga.agenda.solver import AgendaSolver

__all__ = [
    "FORBIDDEN",
    "NO_BURDENS",
    "AgendaModel",
    "AgendaProblem",
    "AgendaSolver",
    "BeasleySteps",
    "DoctorDay",
    "ExactSeating",
    "Floats",
    "IndexedSeat",
    "Ints",
    "Layer",
    "LocalSearch",
    "NeighbourhoodSearch",
    "Option",
    "Packed",
    "RuleTables",
    "Seating",
    "Steps",
    "as_rows",
    "bound_one_box",
    "describe_stranded",
    "doctor_day_rates",
    "find_prices",
    "finish_agenda",
    "greedy_start",
    "impossibility_prices",
    "is_wide",
    "layout_problem",
    "list_doctor_days",
    "meetings",
    "overlap",
    "ownerless_problem",
    "pack_week",
    "procedures_at_peaks",
    "proves_impossible",
    "shared_setup",
    "solve_and_apply",
    "solve_for_value",
    "stranded_option",
    "take_packed",
    "whole_agenda_size",
    "with_tied_options",
]
