"""The plans that were adopted in this workspace. Each has a folder, which no run replaces."""

import json
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from minga.domain import Baseline, Diary
from minga.errors import InputError, Problem
from minga.files import replace_folder
from minga.params import Params
from minga.tasks.archive import Publication
from minga.tasks.workspace import decode_baseline, encode_baseline, keep_previous, paths, read_value
from minga.translation import message

FORMAT = 1
_RECORD = "adoption.json"
_FOLDER = re.compile(r"([0-9]+)-([0-9]+)")


@dataclass(frozen=True, order=True)
class Adoption:
    """An adopted plan: its year, and its place among that year's adoptions."""

    year: int
    number: int

    @property
    def folder(self) -> PurePosixPath:
        """Where it is kept in the workspace."""
        return paths.ADOPTED / f"{self.year}-{self.number}"

    @property
    def name(self) -> str:
        """Its name as a baseline, which `diff` and `--from-plan` also take."""
        return str(self.folder)

    def is_later_than(self, publications: Sequence[Publication], root: Path) -> bool:
        """Whether all these were published before it was adopted. No clock is trusted for that."""
        try:
            record = json.loads((root / self.folder / _RECORD).read_bytes())
            known = set(record["published"]) if record["format"] == FORMAT else None
        except (OSError, ValueError, KeyError, TypeError):
            known = None
        if known is None:
            raise self._unreadable()
        return all(publication.name in known for publication in publications)

    def load(self, root: Path) -> tuple[Baseline, Params]:
        """Return it as a baseline, with the settings under which it was adopted."""
        try:
            baseline = decode_baseline((root / self.folder / paths.BASELINE.name).read_bytes())
        except (OSError, InputError):
            baseline = None
        if baseline is None or baseline.params is None:
            raise self._unreadable()
        stored = root / self.folder / paths.DIARY.name
        diary = read_value(stored, Diary) if stored.exists() else None
        return replace(baseline, diary=diary), baseline.params

    def _unreadable(self) -> InputError:
        advice = message(
            "is damaged, or was written by a later version of Minga. Move it out of {adopted}, "
            "and run `minga adopt` on it.",
            adopted=paths.ADOPTED,
        )
        return InputError([Problem(self.name, advice)])


def list_adoptions(root: Path) -> list[Adoption]:
    """List the adoptions by year, the earliest first."""
    names = (_FOLDER.fullmatch(folder.name) for folder in (root / paths.ADOPTED).glob("*"))
    return sorted(Adoption(int(name[1]), int(name[2])) for name in names if name)


def record_adoption(root: Path, baseline: Baseline, published: Sequence[Publication]) -> Adoption:
    """Keep the current plan, which is this baseline, as the latest adoption for its year."""
    assert baseline.params
    year = baseline.params.year
    numbers = (earlier.number for earlier in list_adoptions(root) if earlier.year == year)
    adoption, new = Adoption(year, 1 + max(numbers, default=0)), root / paths.WORK / "adopted.new"
    shutil.rmtree(new, ignore_errors=True)
    shutil.copytree(root / paths.PLAN, new / paths.PLAN.name)
    shutil.copyfile(root / paths.DIARY, new / paths.DIARY.name)
    keep_previous(root, new)
    kept = replace(baseline, name=adoption.name, source="plan")
    (new / paths.BASELINE.name).write_bytes(encode_baseline(kept))
    record = {"format": FORMAT, "published": [plan.name for plan in published if plan.year == year]}
    (new / _RECORD).write_bytes(f"{json.dumps(record, indent=1)}\n".encode())
    replace_folder(root / adoption.folder, new)
    return adoption
