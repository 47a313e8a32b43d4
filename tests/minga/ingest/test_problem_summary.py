from minga.errors import Problem
from minga.ingest.problem_summary import summarise_problems


def test_a_few_problems_read_as_they_are():
    problems = [Problem("a.csv", "no.", (2, 3), "day", value) for value in ("x", "")]
    problems.append(Problem("b.csv", "is missing."))
    assert summarise_problems(problems, 3) == list(map(str, problems))


def test_one_fault_in_many_cells_is_one_line():
    flood = [Problem("a.csv", "no.", (row,), "day", f"d{row}") for row in range(2, 302)]
    assert summarise_problems(flood, 3) == [
        "a.csv, rows 2, 3, 4, 5, 6 and 295 more, column day, "
        "values 'd2', 'd3', 'd4' and 297 more: no."
    ]


def test_a_flood_in_one_column_hides_nothing_in_another():
    flood = [Problem("a.csv", f"try {row}.", (row,), "day") for row in range(2, 302)]
    lone = Problem("b.csv", "twice.", (9,), "box")
    assert summarise_problems([*flood, lone], 3) == [*map(str, (*flood[:2], lone)), "And 298 more."]
