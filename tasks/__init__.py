"""The library's stages in a workspace: as files, as DVC sees them, and as Prefect tasks."""

import os

# Prefect and DVC call home unless these are set before they are imported.
os.environ.update(
    DO_NOT_TRACK="1",
    DVC_NO_ANALYTICS="1",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
)
