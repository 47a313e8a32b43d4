"""What shapes a stage's output besides its inputs: the code it imports, and library versions."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from importlib.util import find_spec, resolve_name
from pathlib import Path

import minga
from minga.versions import NAMED

SOURCE = Path(minga.__file__).parent.parent
_OURS = ("minga",)
_DISTRIBUTIONS = {"ruamel": "ruamel.yaml"}
_IMPLIED = {"docplex": ("cplex",), "pyomo": ("cplex", "highspy"), "minga.versions": NAMED}
"""What a library or a module depends on with no import of ours."""


def fingerprint(module: str, source: Path = SOURCE) -> dict[str, dict[str, str]]:
    """Hashes by relative path, and versions by name. Nothing is imported to find them."""
    modules, libraries = _closure(module, source)
    files = modules | {data for path in modules for data in _package_data(path, source)}
    hashes = {path.relative_to(source).as_posix(): _hash(path) for path in files}
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {
        "code": dict(sorted(hashes.items())),
        "versions": {"python": python} | {name: _version(name) for name in sorted(libraries)},
    }


def _closure(module: str, source: Path) -> tuple[set[Path], set[str]]:
    files: set[Path] = set()
    libraries: set[str] = set()
    waiting = [module]
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        libraries.update(_IMPLIED.get(name if top in _OURS else top, ()))
        if top not in _OURS:
            libraries.add(top)
        # The top packages hold no planning code, and the public interface imports every step.
        elif (
            name not in (top, "minga.tasks") and (path := _file(name, source)) and path not in files
        ):
            files.add(path)
            package = ".".join(path.parent.relative_to(source).parts)
            waiting += _imports(path.read_bytes(), package)
    return files, libraries - sys.stdlib_module_names


def _file(module: str, source: Path) -> Path | None:
    base = source.joinpath(*module.split("."))
    # Listing the folder tells the class Quotas from quotas.py where file names ignore case.
    names = {path.name for path in base.parent.glob("*")}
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


def _package_data(module: Path, source: Path) -> Iterator[Path]:
    """The templates and the like of a step's own folder."""
    if module.name == "__init__.py" and module.parent.parent != source:
        for path in module.parent.rglob("[!.]*"):
            if path.is_file() and path.suffix != ".py" and "__pycache__" not in path.parts:
                yield path


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def _version(library: str) -> str:
    spec = find_spec(library)
    if spec is None:
        return "absent"
    try:
        version = metadata.version(_DISTRIBUTIONS.get(library, library))
    except metadata.PackageNotFoundError:
        version = "unknown"
    if library == "cplex" and spec.origin:
        # A licence replaces the engine's binaries, and leaves the version as it was.
        engine = Path(spec.origin).parent.glob("_internal/*cplex*")
        sizes = (path.stat().st_size for path in engine if path.suffix != ".py")
        version += f", engine of {sum(sizes)} bytes"
    return version
