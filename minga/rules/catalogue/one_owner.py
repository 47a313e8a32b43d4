"""The rule `one_owner`."""

from minga.domain import Box
from minga.rules.rule import Rule
from minga.translation import message


class OneOwner(Rule):
    """Every box has one owner [4.7], or up to `max_owners` if it is shared [7.3]."""

    name = "one_owner"

    def objection(self, box: Box, owners: tuple[str, ...]) -> str:
        if len(owners) > max(box.max_owners, len(box.fixed_owners)):
            return message(
                "its max_owners is now {max_owners} (one_owner)", max_owners=box.max_owners
            )
        return ""
