"""Imports run one way, and enter a package only by its `__init__`."""

import ast
from collections import defaultdict
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import minga

CHECKOUT = Path(__file__).parents[1]
LIBRARY = """translation errors files versions params domain rules solvers ingest
    schedule plan_io verifier
    planning planning.score planning.agenda planning.whole_model planning.corridors
    planning.drafting planning.bound
    replanning replanning.diary replanning.baseline replanning.repair replanning.moves
    replanning.changes replanning.edits
    questions questions.no_plan questions.insights questions.proposal
    report pipeline questions.capacity api"""
TASKS = """processes progress transient prefect_internals workspace git steps dvc prefect_tasks
    archive baselines scenarios capacity"""
FLOWS = """language messages orchestration planning plan replan adopt audit scenarios capacity
    server serving cli __main__"""
LAYERS = [
    *(f"minga.{name}" for name in LIBRARY.split()),
    "minga",
    "minga.tasks",
    *(f"minga.tasks.{name}" for name in TASKS.split()),
    "minga.flows",
    *(f"minga.flows.{name}" for name in FLOWS.split()),
]
"""Each may import only those before it."""


def name_of(path):
    parts = path.relative_to(CHECKOUT).with_suffix("").parts
    return ".".join(("minga", *parts[parts[0] == "minga" :])).removesuffix(".__init__")


MODULES = {
    name_of(path): path
    for top in ("minga", "tasks", "flows")
    for path in sorted((CHECKOUT / top).rglob("*.py"))
}


def within(module, package):
    return f"{module}.".startswith(f"{package}.")


def layer_of(module):
    return max((layer for layer in LAYERS if within(module, layer)), key=len)


def is_package(module):
    return MODULES[module].name == "__init__.py"


@cache
def tree(module):
    return ast.parse(MODULES[module].read_bytes())


def exports(package):
    """The names that its `__init__` imports. The public interface is listed in `__all__`."""
    if package == "minga":
        return set(minga.__all__)
    lines = [node for node in tree(package).body if isinstance(node, ast.Import | ast.ImportFrom)]
    lines = [node for node in lines if getattr(node, "module", None) != "__future__"]
    return {alias.asname or alias.name for node in lines for alias in node.names}


def names_taken(code):
    """The dotted names that the code imports, or reads from a module that it imports."""
    nodes = list(ast.walk(code))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    return set(imported.values()) | {
        f"{imported[node.value.id]}.{node.attr}"
        for node in nodes
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported
    }


@cache
def imports(module):
    """Those within functions too. A module that its package exports counts as the package."""
    package = module if is_package(module) else module.rpartition(".")[0]
    found = set()
    for node in ast.walk(tree(module)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                inner = f"{base}.{alias.name}"
                found.add(inner if inner in MODULES and alias.name not in exports(base) else base)
    return sorted(found)


def own_imports():
    return [(module, to) for module in MODULES for to in imports(module) if within(to, "minga")]


def test_every_package_has_its_place_in_the_order():
    groups = ("tasks", "flows", "planning", "replanning", "questions")
    tops = ("minga", *(f"minga.{name}" for name in groups))
    assert {name for name in MODULES if name.rpartition(".")[0] in ("", *tops)} == set(LAYERS)


def test_imports_run_one_way():
    rank = {module: LAYERS.index(layer_of(module)) for module in MODULES}
    assert [(module, to) for module, to in own_imports() if rank[to] > rank[module]] == []


def test_another_package_is_entered_only_by_an_init():
    crossings = [(module, to) for module, to in own_imports() if layer_of(module) != layer_of(to)]
    assert [(module, to) for module, to in crossings if not (to in LAYERS or is_package(to))] == []


def unused_exports():
    users = [path for top in ("tests", "benchmarks") for path in (CHECKOUT / top).rglob("*.py")]
    trees = [*map(tree, MODULES), *(ast.parse(path.read_bytes()) for path in users)]
    taken = set().union(*map(names_taken, trees))
    for package in filter(is_package, MODULES.keys() - {"minga", "minga.flows"}):
        used_here = {node.id for node in ast.walk(tree(package)) if isinstance(node, ast.Name)}
        yield from {f"{package}.{name}" for name in exports(package) - used_here} - taken


def test_a_package_exports_only_what_is_used():
    assert sorted(unused_exports()) == []


def test_the_library_knows_nothing_of_prefect_or_dvc():
    library = [name for name in MODULES if not name.startswith(("minga.tasks", "minga.flows"))]
    used = {(module, to) for module in library for to in imports(module)}
    assert {pair for pair in used if pair[1].startswith(("prefect", "dvc"))} == set()


def test_the_verifier_reaches_no_code_of_the_planner_or_of_ingest():
    reached, waiting = set(), ["minga.verifier"]
    while waiting:
        if (module := waiting.pop()) in MODULES and module not in reached:
            reached.add(module)
            waiting += imports(module)
    allowed = "translation errors files params domain plan_io verifier"
    assert {layer_of(module) for module in reached} == {f"minga.{n}" for n in allowed.split()}


def test_the_library_imports_nothing_by_name_to_get_round_the_order():
    """Only the stages are imported so, each when it runs."""
    library = [name for name in MODULES if not name.startswith(("minga.tasks", "minga.flows"))]
    by_name = {name for name in library if b"import_module(" in MODULES[name].read_bytes()}
    assert by_name <= {"minga.pipeline.order"}


def test_the_planner_imports_nothing_named_for_the_thesis():
    assert [pair for pair in own_imports() if "thesis" in pair[1]] == []


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for module in MODULES:
        for node in ast.walk(tree(module)):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(module)
    shared = {name: modules for name, modules in homes.items() if len(modules) > 1}
    assert shared == {}
