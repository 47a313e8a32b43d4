"""The rule `together`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from minga.domain import Relation
from minga.rules.case import Case
from minga.rules.ownership import Ownership
from minga.rules.relations import Pair
from minga.rules.rule import Restriction, Rule
from minga.translation import message


class Together(Rule):
    """Two specialties own boxes in at least one common corridor [4.13]."""

    name = "together"

    def must_meet(self) -> list[Pair]:
        return self.relations.pairs("together")

    def broken_by(self, ownership: Ownership) -> Iterator[str]:
        for first, second in self.must_meet():
            if not any({first, second} <= here for here in ownership.in_corridor.values()):
                yield message(
                    "{first} and {second} would share no corridor (together).",
                    first=first,
                    second=second,
                )

    def restrictions(self) -> Iterator[Restriction]:
        for relation in self.hospital.relations:
            if relation.kind == "together":
                pair = message("{first} and {second}", first=relation.first, second=relation.second)
                yield Restriction(
                    message("{pair} must own boxes in a common corridor (together).", pair=pair),
                    message("Make {pair} affine instead of together.", pair=pair),
                    partial(_made_affine, relation),
                )


def _made_affine(relation: Relation, case: Case) -> Case:
    """Replace `together` by `affine`, so that the two still use each other's exclusive boxes."""
    others = [other for other in case.hospital.relations if other != relation]
    return case.with_tables(relations=(*others, replace(relation, kind="affine")))
