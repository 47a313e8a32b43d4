"""The hashes and settings behind a plan."""

import json
from dataclasses import asdict
from hashlib import sha256
from typing import Any

from pydantic import TypeAdapter

from minga.domain import Hospital, PlanResult, Seat
from minga.params import NOT_FOR_PLANNING, Params
from minga.plan_io import plan_files
from minga.replanning.changes import flatten_settings
from minga.translation import Translator


def list_hashes(result: PlanResult, translate: Translator) -> dict[str, str]:
    """Hash the tables, the settings, the baseline and the plan's files with SHA-256.

    The tables are hashed as read, so that their form and row order do not count.
    """
    hashes = {
        translate("The tables, as read"): _digest(_plain(result.hospital)),
        translate("The settings"): _digest(_settings(result.params)),
    }
    if baseline := result.baseline:
        plan = (
            baseline.preassignment.owners,
            TypeAdapter(tuple[Seat, ...]).dump_python(baseline.agenda),
        )
        hashes[translate("The plan that this repairs")] = _digest([_plain(baseline.hospital), plan])
    files = plan_files(result.hospital, result.draft, result.params)
    return hashes | {name: sha256(data).hexdigest() for name, data in files.items()}


def list_settings(params: Params) -> dict[str, str]:
    """Write each setting's value as text, by its dotted name."""
    return {
        name: value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        for name, value in flatten_settings(_settings(params)).items()
    }


def _settings(params: Params) -> dict[str, Any]:
    return params.model_dump(mode="json", exclude=set(NOT_FOR_PLANNING))


def _plain(hospital: Hospital) -> object:
    """Turn a hospital into plain data of the declared types, so that 1 and 1.0 hash alike."""
    adapter = TypeAdapter(Hospital)
    return adapter.dump_python(adapter.validate_python(asdict(hospital)))


def _digest(value: object) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
