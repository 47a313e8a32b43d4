"""Plans a hospital's consulting rooms, and proves how good the plan is.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from minga.api import Plan, plan, read_hospital, verify
from minga.domain import Hospital
from minga.errors import InputError, MingaError, NoPlanError, UsageError, VerificationError
from minga.params import Params, read_params

__all__ = [
    "Hospital",
    "InputError",
    "MingaError",
    "NoPlanError",
    "Params",
    "Plan",
    "UsageError",
    "VerificationError",
    "plan",
    "read_hospital",
    "read_params",
    "verify",
]
