"""The sample's model sizes and match hours, beside the thesis's tables 6.1 and 6.2 and its 95%."""

from pathlib import Path
from tempfile import TemporaryDirectory

import highspy
from pyomo.environ import Objective, maximize  # Importing this registers the writer of LP files.

import minga
from benchmarks.page import table
from benchmarks.printed import PrintedModel
from minga.api import Plan
from minga.planning.agenda import greedy_start
from minga.planning.corridors import CorridorModel, exact_ranges, first_counts, list_corridors
from minga.planning.whole_model import whole_model_size
from minga.rules import Valuation
from minga.schedule import layout_problem
from minga.solvers import FREE_CPLEX_LIMIT, ModelSize

SAMPLE = Path(__file__).parent.parent / "data" / "raw"
PUBLISHED_SIZES = {
    "(P)": ModelSize(3_220_891, 5_279_509, 182_455_560, 1_122_170),
    "stage one": ModelSize(11_391, 11_507, 1_624_735, 8_670),
    "stage two": ModelSize(1_113_501, 1_069_893, 134_821_601, 1_113_500),
    "(P), presolved": ModelSize(913_651, 1_468_740, 18_779_963),
    "both stages, presolved": ModelSize(310_281, 287_786, 14_346_230),
}
PUBLISHED_HOURS = {"specialty": 1700.5, "corridor": 42.0, "floor": 19.5, "outlier": 28.0}


def measure_sample() -> list[str]:
    """Plan the sample, and return its model sizes and match hours as paragraphs of Markdown."""
    plan = minga.plan(SAMPLE)
    return [*_sizes(plan), *_matches(plan)]


def _sizes(plan: Plan) -> list[str]:
    whole, (first, presolved) = whole_model_size(plan.hospital, plan.params), _stage_one(plan)
    sizes = {f"thesis: {name}": size for name, size in PUBLISHED_SIZES.items()} | {
        "sample: (P)": whole,
        "sample: stage two as printed": _stage_two(plan),
        "sample: stage one on counts": first,
        "sample: stage one on counts, presolved": presolved,
    }
    rows = [
        (
            name,
            *(f"{n:,}" if n else "" for n in (s.variables, s.binaries, s.constraints, s.nonzeros)),
        )
        for name, s in sizes.items()
    ]
    cap = f"at most {FREE_CPLEX_LIMIT:,}"
    rows.append((f"sample: each of the default's {plan.draft.mips} agenda MIPs", cap, "", cap, ""))
    return [
        "### Model sizes (tables 6.1 and 6.2)",
        table(("model", "variables", "binary", "constraints", "nonzeros"), rows),
        "Minga makes a variable only where a doctor is available and the box could suit them, so "
        "its models are nearer to the thesis's presolved ones. (P) is counted, not built: it would "
        f"need about {whole.gigabytes:.1f} GB. Neither it nor the printed stage two was presolved "
        "here, because that takes too long. HiGHS presolved stage one.",
    ]


def _stage_one(plan: Plan) -> tuple[ModelSize, ModelSize]:
    valuation = Valuation(plan.hospital, plan.params)
    counts = first_counts(plan.hospital, plan.draft.preassignment)
    stage = CorridorModel(valuation, list_corridors(valuation), exact_ranges(counts))
    stage.model.objective = Objective(expr=stage.value(), sense=maximize)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    with TemporaryDirectory() as folder:
        file = str(Path(folder) / "stage_one.lp")
        stage.model.write(file)
        if highspy.HighsStatus.kError in (highs.readModel(file), highs.presolve()):
            raise RuntimeError("HiGHS refused stage one")
    left, binaries = highs.getPresolvedLp(), len(stage.model.binaries)
    return (
        ModelSize(highs.getNumCol(), highs.getNumRow(), highs.getNumNz(), binaries),
        ModelSize(left.num_col_, left.num_row_, len(left.a_matrix_.value_)),
    )


def _stage_two(plan: Plan) -> ModelSize:
    problem = layout_problem(plan.hospital, plan.draft.preassignment, plan.params)
    model = PrintedModel(greedy_start(problem))
    nonzeros = sum(len(row[0]) for row in model.rows)
    return ModelSize(len(model.costs), len(model.rows), nonzeros, len(model.costs))


def _matches(plan: Plan) -> list[str]:
    rows = [
        (
            name,
            *(f"{hours[m]:,.1f} ({hours[m] / sum(hours.values()):.1%})" for m in PUBLISHED_HOURS),
        )
        for name, hours in (("thesis", PUBLISHED_HOURS), ("sample", plan.verdict.match_hours))
    ]
    return [
        "### Match hours (section 6.1.3)",
        table(("hours", *PUBLISHED_HOURS), rows),
        "The sample has the thesis's staff, boxes and hours, but its timetables are synthetic.",
    ]
