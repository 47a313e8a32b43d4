"""Who may sit where, who may own what, and what it is worth.

Each rule is one class in `catalogue`. The rest of Minga asks a `RuleBook`, which combines them.
The verifier does not: it has code of its own, so that a mistake here cannot hide itself.
"""

from minga.rules.book import RuleBook
from minga.rules.case import Case, DayKey
from minga.rules.catalogue import RULES
from minga.rules.ownership import Ownership, first_owners
from minga.rules.rule import Restriction, Rule
from minga.rules.valuation import Valuation
