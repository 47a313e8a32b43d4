"""Where the published plans' data is: keeping spare copies, sending it, and finding it."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from minga.errors import MingaError
from minga.tasks.archive.catalogue import list_published, read_tagged
from minga.tasks.archive.manifest import Publication
from minga.tasks.archive.names import POINTER
from minga.tasks.archive.store import RemoteUnavailableError, Store, Whereabouts, open_store
from minga.tasks.dvc import recorded_folders
from minga.tasks.git import Git, open_git
from minga.tasks.steps import STEPS
from minga.tasks.workspace import paths
from minga.translation import message

log = logging.getLogger(__name__)


def working_folders(git: Git, publication: Publication) -> dict[str, str]:
    """Return the hashes, by path, of Minga's folders under data/ at a plan's commit."""
    ours = {paths.RAW, paths.BASELINE.parent, *(out for s in STEPS.values() for out in s.outs)}
    return {
        path: md5
        for file in (paths.PIPELINE_LOCK, paths.INPUTS)
        for path, md5 in recorded_folders(read_tagged(git, publication.tag, file)).items()
        if path in map(str, ours)
    }


def keep_spares(git: Git, store: Store, plans: Sequence[Publication]) -> None:
    """Make a spare copy of each plan that is in the cache and has none, if there is room."""
    with suppress(OSError):
        for plan in plans:
            if not store.has_spare(plan.dvc) and store.whereabouts(plan.dvc, False) == "cache":
                store.keep_spare(plan.dvc, working_folders(git, plan).values())


def locate_data(root: Path, plans: Sequence[Publication]) -> dict[str, Whereabouts]:
    """Say where each plan's data is, by its name. The remote is asked for what the cache lacks."""
    found: dict[str, Whereabouts] = {}
    if plans:
        # The plans can be listed from git alone, so a DVC that cannot start is no error.
        with suppress(MingaError, OSError), open_store(root) as store:
            keep_spares(open_git(root), store, plans)
            for plan in plans:
                found[plan.name] = store.whereabouts(plan.dvc, "unreachable" not in found.values())
    return {plan.name: found.get(plan.name, "unreachable") for plan in plans}


def send(root: Path, publication: Publication) -> None:
    """Push a new plan's data, and every spare copy. A failure is only a warning.

    The tables and the stages' outputs go too, since `dvc pull` follows the commit's files.
    """
    plans = list_published(root)
    with open_store(root) as store:
        keep_spares(open_git(root), store, plans)
        if not store.remote:
            log.warning(
                message(
                    "No default DVC remote is set, so the plan's data is on this machine only. Set "
                    "one with `dvc remote add --default NAME URL`, and run `dvc push`."
                )
            )
            return
        try:
            store.send_spares(plan.dvc for plan in plans)
            store.push(publication.folder / POINTER, STEPS)
        except RemoteUnavailableError as error:
            log.warning(
                message(
                    "Warning: the plan is published, but its data did not reach the DVC remote "
                    "{remote}: {error}.\nRun `dvc push` once the remote can be used.",
                    remote=store.remote,
                    error=error,
                )
            )
        else:
            log.info(
                message("Pushed the plan's data to the DVC remote {remote}.", remote=store.remote)
            )
