"""The rules on time. Every model builds them in, with a method named for each."""

from collections.abc import Iterator

from minga.rules.case import Case
from minga.rules.rule import Restriction, Rule
from minga.translation import message


class Availability(Rule):
    """Each available block, and no other, is one consultation or one procedure [4.1]."""

    name = "availability"


class Procedures(Rule):
    """A doctor has exactly `procedure_blocks` procedure blocks a week [4.3]."""

    name = "procedures"


class OneDoctor(Rule):
    """A box holds one doctor at a time [4.2]."""

    name = "one_doctor"


class OneBoxADay(Rule):
    """A doctor uses one box in a day, across breaks too [4.15]."""

    name = "one_box_a_day"


class Setup(Rule):
    """After a consultation, no other doctor uses the box for `rules.setup_blocks` blocks [4.8]."""

    name = "setup"

    def restrictions(self) -> Iterator[Restriction]:
        if minutes := self.params.rules.setup_blocks * self.hospital.week.block_minutes:
            fact = message(
                "A box stays free for {minutes} minutes between two doctors (setup).",
                minutes=minutes,
            )
            remedy = message("Set rules.setup_blocks to 0.")
            yield Restriction(fact, remedy, _without_setup, binds_everyone=True)


def _without_setup(case: Case) -> Case:
    rules = case.params.rules.model_copy(update={"setup_blocks": 0})
    return Case(case.hospital, case.params.model_copy(update={"rules": rules}))
