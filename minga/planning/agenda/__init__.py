"""Stage two: where each doctor sits in each block, for a given layout."""

from minga.planning.agenda.exact.closing import is_wide, solve_for_value
from minga.planning.agenda.exact.stranded import ExactSeating
from minga.planning.agenda.finish import finish_agenda
from minga.planning.agenda.mip.model import AgendaModel
from minga.planning.agenda.mip.options import Option, stranded_option, with_tied_options
from minga.planning.agenda.mip.solve import solve_and_apply
from minga.planning.agenda.mip.whole import whole_agenda_size
from minga.planning.agenda.one_box.bound import bound_one_box
from minga.planning.agenda.packing.search import NO_BURDENS, Steps
from minga.planning.agenda.packing.tables import Layer
from minga.planning.agenda.packing.week import Packed, pack_week, take_packed
from minga.planning.agenda.relaxation.pricing import (
    find_prices,
    impossibility_prices,
    proves_impossible,
)
from minga.planning.agenda.relaxation.subgradient import BeasleySteps
from minga.planning.agenda.search.greedy import greedy_start, procedures_at_peaks
from minga.planning.agenda.search.improvement import NeighbourhoodSearch
from minga.planning.agenda.search.local_search import LocalSearch
from minga.planning.agenda.solver import AgendaSolver

__all__ = [
    "NO_BURDENS",
    "AgendaModel",
    "AgendaSolver",
    "BeasleySteps",
    "ExactSeating",
    "Layer",
    "LocalSearch",
    "NeighbourhoodSearch",
    "Option",
    "Packed",
    "Steps",
    "bound_one_box",
    "find_prices",
    "finish_agenda",
    "greedy_start",
    "impossibility_prices",
    "is_wide",
    "pack_week",
    "procedures_at_peaks",
    "proves_impossible",
    "solve_and_apply",
    "solve_for_value",
    "stranded_option",
    "take_packed",
    "whole_agenda_size",
    "with_tied_options",
]
