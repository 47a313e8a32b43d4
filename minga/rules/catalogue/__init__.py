"""Every rule, one class each."""

from minga.rules.catalogue.apart import Apart
from minga.rules.catalogue.equipment import Equipment
from minga.rules.catalogue.exclusive import Exclusive
from minga.rules.catalogue.features import Features
from minga.rules.catalogue.one_owner import OneOwner
from minga.rules.catalogue.only_for import OnlyFor
from minga.rules.catalogue.pin import Pinned
from minga.rules.catalogue.quota import QuotaRule
from minga.rules.catalogue.stays_in_corridor import StaysInCorridor
from minga.rules.catalogue.timing import Availability, OneBoxADay, OneDoctor, Procedures, Setup
from minga.rules.catalogue.together import Together
from minga.rules.rule import Rule

RULES: list[type[Rule]] = [
    QuotaRule,
    Pinned,
    Equipment,
    OnlyFor,
    Features,
    Exclusive,
    Together,
    Apart,
    StaysInCorridor,
    OneOwner,
    Availability,
    Procedures,
    OneDoctor,
    OneBoxADay,
    Setup,
]
"""Where several rules forbid a thing, messages name them in this order."""
