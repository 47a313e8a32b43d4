"""What shapes a stage's output besides its inputs: the code it imports, and library versions."""

import ast
import hashlib
import os
import platform
import re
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
_UP_TO_LAST_IMPORT = re.compile(rb"(?s:.*)\bimport\b *(\([^)]*\))?.*")


class Fingerprints:
    """Takes the fingerprints of modules, reading each file of the source only once."""

    def __init__(self, source: Path = SOURCE) -> None:
        self._present = set(_list_files(source))
        self._read = cache(lambda file: (source / file).read_bytes())
        self._imported_by = cache(self._locate_imports)

    def of(self, *modules: str) -> dict[str, dict[str, str]]:
        """Hash the files that the modules need, and list their libraries' versions.

        Nothing is imported to find them.
        """
        code, libraries = self._closure(modules)
        packages = tuple(f.removesuffix("__init__.py") for f in code if f.endswith("/__init__.py"))
        data = {f for f in self._present if not f.endswith(".py") and f.startswith(packages)}
        files = code | data | set(_STORAGE)
        if "minga/report/__init__.py" not in code:  # Only the report translates.
            files = {file for file in files if not file.endswith(".po")}
        hashes = {file: _hash(self._read(file)) for file in sorted(files)}
        return {"code": hashes, "versions": _versions(sorted(libraries))}

    def _closure(self, modules: Iterable[str]) -> tuple[set[str], set[str]]:
        """Find the files and the libraries that the modules import, directly or not."""
        files, libraries = self._locate(modules)
        waiting = list(files)
        while waiting:
            more_files, more_libraries = self._imported_by(waiting.pop())
            waiting += more_files - files
            files |= more_files
            libraries |= more_libraries
        return files, libraries - sys.stdlib_module_names

    def _locate_imports(self, file: str) -> tuple[set[str], set[str]]:
        return self._locate(_imports(self._read(file), file.rpartition("/")[0].replace("/", ".")))

    def _locate(self, names: Iterable[str]) -> tuple[set[str], set[str]]:
        """Sort imported names into Minga's files and libraries."""
        files: set[str] = set()
        libraries: set[str] = set()
        for name in names:
            top = name.partition(".")[0]
            if top != "minga":
                libraries.update((top, *_IMPLIED.get(top, ())))
            # minga/__init__.py holds no planning code, and imports the whole public interface.
            elif name != top:
                base = name.replace(".", "/")
                files.update((f"{base}.py", f"{base}/__init__.py"))
                libraries.update(_IMPLIED.get(name, ()))
        return files & self._present, libraries


def current_versions(*modules: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return what must be the same for a plan to repeat: the versions, and the files' hashes.

    They cover every stage, and any modules given.
    """
    found = Fingerprints().of(*(stage.module for stage in STAGES), *modules)
    machine = {"platform": f"{platform.system()} {platform.machine()}"}
    return machine | dict(sorted(found["versions"].items())), found["code"]


def _list_files(source: Path) -> Iterator[str]:
    """List the source's files. Unlike a test for existence, a list respects case on any disk."""
    for folder, inner, names in os.walk(source / "minga", followlinks=True):
        inner[:] = (name for name in inner if name != "__pycache__")
        place = Path(folder).relative_to(source).as_posix()
        yield from (f"{place}/{name}" for name in names if not name.startswith("."))


@cache
def _imports(code: bytes, package: str) -> tuple[str, ...]:
    """List a module's imports. Parsing is slow, so it stops after the last one if it can."""
    last = _UP_TO_LAST_IMPORT.match(code)
    try:
        tree = ast.parse(last[0] if last else b"")
    except SyntaxError:
        tree = ast.parse(code)
    return tuple(_imported(tree, package))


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


@cache
def _hash(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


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
