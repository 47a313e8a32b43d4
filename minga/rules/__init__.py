"""Who may sit where, who may own what, and what it is worth."""

from minga.rules.vacancies import has_vacancies, possible_further_owners, vacancies
from minga.rules.valuation import Ownership, Valuation, first_owners, profile

__all__ = [
    "Ownership",
    "Valuation",
    "first_owners",
    "has_vacancies",
    "possible_further_owners",
    "profile",
    "vacancies",
]
