"""What an explanation builds for each case that it tries."""

from minga.domain import Hospital
from minga.params import AgendaParams, CorridorParams, Params
from minga.rules import Case, RuleBook, Valuation
from minga.schedule import AgendaProblem, ownerless_problem


def quick_case(hospital: Hospital, params: Params) -> Case:
    """Make a case that is solved quickly, by the default methods: only having a plan counts."""
    name = "highs" if params.solver.name == "highs" else "auto"
    solver = params.solver.model_copy(update={"effort": "quick", "name": name})
    methods = {"solver": solver, "corridors": CorridorParams(), "agenda": AgendaParams()}
    return Case(hospital, params.model_copy(update=methods))


def rules_of(case: Case) -> RuleBook:
    """Index a case's rules."""
    return RuleBook(case.hospital, case.params)


def valuation_of(case: Case) -> Valuation:
    """Index a case's values."""
    return Valuation(case.hospital, case.params)


def ownerless(case: Case) -> AgendaProblem:
    """Build a case's stage two under just the rules that hold in every layout."""
    return ownerless_problem(case.hospital, case.params)
