"""`minga check`"""

import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.errors import InputError
from minga.files import replace_folder
from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say
from minga.flows.messages import print_warnings
from minga.ingest import Ingested, receipt, write_clean_tables
from minga.params import Params
from minga.questions.no_plan import require_possible
from minga.tasks.workspace import paths
from minga.translation import join, message

CLEAN = paths.DATA / "clean"


def run(folder: Path) -> None:
    """Validate the inputs, give the receipt of their reading, and look for plain shortages."""
    try:
        ingested, params = read_inputs(folder)
    except InputError:
        shutil.rmtree(folder / CLEAN, ignore_errors=True)  # They are of earlier tables.
        raise
    say(join("\n", receipt(ingested.hospital, ingested.account)) + "\n", flush=True)
    _write_clean_tables(folder, ingested, params)
    print_warnings(folder, ingested.warnings)
    require_possible(ingested.hospital, params)
    say(message("The tables and the settings are valid."))


def _write_clean_tables(root: Path, ingested: Ingested, params: Params) -> None:
    # `check` also works in a workspace that is read-only.
    with suppress(OSError), TemporaryDirectory(dir=root / paths.DATA, prefix=".clean-") as scratch:
        (new := Path(scratch, CLEAN.name)).mkdir()
        write_clean_tables(ingested.account.records, new, params.csv_separator)
        replace_folder(root / CLEAN, new)
        say(message("The tables as they were read are in {folder}.", folder=CLEAN), flush=True)
