"""The rule `apart`."""

from collections.abc import Collection, Iterator
from functools import cached_property, partial

from minga.domain import Relation
from minga.rules.case import Case
from minga.rules.ownership import Ownership
from minga.rules.relations import Pair, partners
from minga.rules.rule import Restriction, Rule
from minga.translation import message, phrase


class Apart(Rule):
    """Two specialties own boxes in no common corridor [4.14].

    With `rules.apart_in_agenda`, neither's doctors consult in the other's corridors either.
    """

    name = "apart"
    message = phrase("In the corridor of a specialty that must stay apart: {boxes}.")

    def must_not_meet(self) -> list[Pair]:
        return self.relations.pairs("apart")

    def avoided_by(self, specialty: str) -> Collection[str]:
        return self._partners[specialty] if self.params.rules.apart_in_agenda else ()

    def contradictions(self) -> Iterator[str]:
        pairs = self.must_not_meet()
        for first, second in self.relations.pairs("together"):
            if (first, second) in pairs:
                yield message(
                    "{first} and {second} must be both together and apart.",
                    first=first,
                    second=second,
                )
        for corridor, first, second in self._meetings(Ownership.fixed(self.hospital)):
            yield message(
                "{first} and {second} must be apart, but have fixed boxes in {corridor}.",
                first=first,
                second=second,
                corridor=corridor,
            )

    def broken_by(self, ownership: Ownership) -> Iterator[str]:
        for first, second in sorted({meeting[1:] for meeting in self._meetings(ownership)}):
            yield message(
                "{first} and {second} would share a corridor (apart).", first=first, second=second
            )

    def restrictions(self) -> Iterator[Restriction]:
        for relation in self.hospital.relations:
            if relation.kind == "apart":
                pair = message("{first} and {second}", first=relation.first, second=relation.second)
                yield Restriction(
                    message("{pair} must keep to different corridors (apart).", pair=pair),
                    message("Remove the relation that keeps {pair} apart.", pair=pair),
                    partial(_without, relation),
                )

    @cached_property
    def _partners(self) -> dict[str, set[str]]:
        return partners(self.must_not_meet())

    def _meetings(self, ownership: Ownership) -> list[tuple[str, str, str]]:
        """List each corridor that a pair shares, with the pair."""
        pairs = self.must_not_meet()
        return [
            (corridor, first, second)
            for corridor, here in sorted(ownership.in_corridor.items())
            for first, second in pairs
            if first in here and second in here
        ]


def _without(relation: Relation, case: Case) -> Case:
    return case.with_tables(relations=tuple(r for r in case.hospital.relations if r != relation))
