"""Shared boxes [7.3]: the further owners that a box has room for, and the choice among them."""

from minga.sharing.choice import choose_further_owners, without_idle_owners
from minga.sharing.vacancies import has_vacancies, possible_further_owners, vacancies

__all__ = [
    "choose_further_owners",
    "has_vacancies",
    "possible_further_owners",
    "vacancies",
    "without_idle_owners",
]
