"""Published plans: a manifest under a git tag, and files in DVC. See docs/publishing.md."""

from minga.tasks.archive.audit_record import Audit, AuditOutcome, write_record
from minga.tasks.archive.auditing import (
    broken_rules,
    check_manifest,
    check_work_tree_copy,
    solve_again,
)
from minga.tasks.archive.catalogue import (
    MissingDataError,
    find_publication,
    git_tag,
    list_published,
)
from minga.tasks.archive.copies import locate_data
from minga.tasks.archive.files import read_files, require_vacant, write_files
from minga.tasks.archive.forks import find_forks
from minga.tasks.archive.manifest import Publication, describe_origin
from minga.tasks.archive.names import normalise_name
from minga.tasks.archive.publishing import publish
from minga.tasks.archive.recording import recover
from minga.tasks.archive.reopening import reopen
from minga.tasks.archive.restoring import SettledPlan, load_published, restore
from minga.tasks.archive.store import RemoteUnavailableError, Whereabouts
