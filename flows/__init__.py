"""The Prefect flows and the command line."""

import minga.tasks  # Turns Prefect's and DVC's analytics off, before either is imported.
