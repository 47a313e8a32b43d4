"""The Prefect flows and the command line."""

import minga.tasks  # noqa: F401 (turns Prefect's and DVC's analytics off, before either is imported)
