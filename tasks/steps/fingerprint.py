"""What shapes a stage's output besides its inputs: the code it imports, and library versions."""

import ast
import hashlib
import platform
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path

import minga
from minga.pipeline import STAGES
from minga.versions import REPORTED, installed_versions

SOURCE = Path(minga.__file__).parent.parent
_STORAGE = ("minga/tasks/workspace/context.py", "minga/tasks/workspace/baseline_file.py")
"""These store every stage's values, though no stage imports them."""
_DISTRIBUTIONS = {"ruamel": "ruamel.yaml", "slugify": "python-slugify"}
_IMPLIED = {"docplex": ("cplex",), "pyomo": ("cplex", "highspy"), "minga.versions": REPORTED}
"""What a library or a module depends on with no import of ours."""


def fingerprint(*modules: str, source: Path = SOURCE) -> dict[str, dict[str, str]]:
    """Hash the files that the modules need, and list their libraries' versions.

    Nothing is imported to find them.
    """
    code, libraries = _closure(modules, source)
    files = code | {data for path in code for data in _package_data(path)}
    files |= {source / path for path in _STORAGE}
    if source / "minga/report/__init__.py" not in code:  # Only the report translates.
        files = {path for path in files if path.suffix != ".po"}
    hashes = {path.relative_to(source).as_posix(): _hash(path) for path in files}
    return {"code": dict(sorted(hashes.items())), "versions": _versions(sorted(libraries))}


def current_versions(*modules: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return what must be the same for a plan to repeat: the versions, and the files' hashes.

    They cover every stage, and any modules given.
    """
    found = fingerprint(*(stage.module for stage in STAGES), *modules)
    machine = {"platform": f"{platform.system()} {platform.machine()}"}
    return machine | dict(sorted(found["versions"].items())), found["code"]


def _closure(modules: Iterable[str], source: Path) -> tuple[set[Path], set[str]]:
    files: set[Path] = set()
    libraries: set[str] = set()
    waiting, seen = list(modules), set()
    while waiting:
        if (name := waiting.pop()) in seen:
            continue
        seen.add(name)
        top = name.partition(".")[0]
        libraries.update(_IMPLIED.get(name if top == "minga" else top, ()))
        if top != "minga":
            libraries.add(top)
        # minga/__init__.py holds no planning code, and imports the whole public interface.
        elif name != top and (path := _file(name, source)) and path not in files:
            files.add(path)
            package = ".".join(path.parent.relative_to(source).parts)
            waiting += _imports(path.read_bytes(), package)
    return files, libraries - sys.stdlib_module_names


def _file(module: str, source: Path) -> Path | None:
    base = source.joinpath(*module.split("."))
    # Listing the folder tells the class Quotas from quotas.py where file names ignore case.
    names = {path.name for path in base.parent.iterdir()} if base.parent.is_dir() else ()
    if f"{base.name}.py" in names:
        return base.with_suffix(".py")
    package = base / "__init__.py"
    return package if base.name in names and package.is_file() else None


@cache
def _imports(code: bytes, package: str) -> tuple[str, ...]:
    return tuple(_imported(ast.parse(code), package))


def _imported(node: ast.AST, package: str) -> Iterator[str]:
    """Every name that may be a module, in functions too, but not those only for type checkers."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        base = resolve_name("." * node.level + (node.module or ""), package)
        yield from (base, *(f"{base}.{alias.name}" for alias in node.names))
    elif not isinstance(node, ast.expr):
        unrun = isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"
        for child in getattr(node, "orelse", ()) if unrun else ast.iter_child_nodes(node):
            yield from _imported(child, package)


def _package_data(module: Path) -> Iterator[Path]:
    """The templates and the like of a package's own folder."""
    if module.name == "__init__.py":
        for path in module.parent.rglob("[!.]*"):
            if path.is_file() and path.suffix != ".py" and "__pycache__" not in path.parts:
                yield path


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def _versions(libraries: list[str]) -> dict[str, str]:
    installed = installed_versions(_DISTRIBUTIONS.get(name, name) for name in libraries)
    versions = {"python": installed["python"]}
    for name in libraries:
        spec = find_spec(name)
        version = installed.get(_DISTRIBUTIONS.get(name, name), "unknown") if spec else "absent"
        if name == "cplex" and spec and spec.origin:
            # A licence replaces the engine's binaries, and leaves the version as it was.
            engine = Path(spec.origin).parent.glob("_internal/*cplex*")
            sizes = (path.stat().st_size for path in engine if path.suffix != ".py")
            version += f", engine of {sum(sizes)} bytes"
        versions[name] = version
    return versions
