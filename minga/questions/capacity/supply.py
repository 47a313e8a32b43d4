"""The boxes that could stay open, and which of them each doctor-day could use."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from minga.domain import Box, Hospital, most_consultations
from minga.params import Params
from minga.rules import RuleBook
from minga.schedule import DoctorDay

MOST_UNIONS = 60
"""Of overlapping reaches, for which boxes are counted too. Fewer only weaken the bound."""


@dataclass(frozen=True)
class OpenBoxes:
    """The open boxes of one kind that a `selective` specialty owns, or those that none does."""

    kind: int
    host: str | None = None


Counts = tuple[int, ...]
"""By kind of box: how many stay open."""
Reach = frozenset[int]
"""Some pools, by their numbers."""


class Supply:
    """Sorts a hospital's boxes into kinds and pools, by what the RuleBook says of them.

    It leaves out the rules on corridors, since these change with the boxes that close.
    """

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self.hospital, self.rules = hospital, RuleBook(hospital, params)
        self.pinned = frozenset(self.rules.pinned.values())
        kinds: dict[Hashable, list[Box]] = {}
        for box in hospital.boxes:
            kinds.setdefault(self._kind(box), []).append(box)
        self.kinds = list(kinds.values())
        """Lists of boxes that differ only in their corridors."""
        self.pools = [
            OpenBoxes(kind, host)
            for kind, boxes in enumerate(self.kinds)
            for host in (None, *self.hosts(boxes[0]))
        ]
        self.kind_of = {box.name: kind for kind, boxes in enumerate(self.kinds) for box in boxes}
        self.today: Counts = tuple(map(len, self.kinds))
        self._reaches: dict[Hashable, Reach] = {}

    def _kind(self, box: Box) -> Hashable:
        if box.name in self.pinned:
            return box.name
        closures = (c for c in self.hospital.interruptions.closures if c.box == box.name)
        closed = frozenset((c.first_date, c.last_date, c.blocks) for c in closures)
        return self.rules.box_kind(box), box.fixed_owners, closed

    @cached_property
    def indispensable(self) -> list[list[int]]:
        """Sets of kinds, of each of which some box stays open, even if nobody would use it.

        The tables must hold a box, each box that has a pin, and each feature that anyone needs.
        """
        hospital, examples = self.hospital, [boxes[0] for boxes in self.kinds]
        needs = {need for doctor in hospital.doctors for need in doctor.needs}
        needs |= {need for specialty in hospital.specialties for need in specialty.needs}
        sets = [
            list(range(len(examples))),
            *([kind] for kind, box in enumerate(examples) if box.name in self.pinned),
            *([k for k, box in enumerate(examples) if n in box.features] for n in sorted(needs)),
        ]
        return [kinds for kinds in sets if kinds]

    @property
    def minds_corridors(self) -> bool:
        """Whether some rule depends on which corridors the open boxes are in."""
        return bool(self.rules.must_meet or self.rules.must_not_meet or self.rules.confined)

    def allows(self, counts: Counts) -> bool:
        """Tell whether these counts keep the indispensable boxes, and one for each who must own."""
        examples = [boxes[0] for boxes in self.kinds]
        owners = [self.rules.possible_first_owners(box) for box in examples]
        for name, fewest in self.fewest.items():
            if fewest > sum(n for n, names in zip(counts, owners, strict=True) if name in names):
                return False
        return all(any(counts[kind] for kind in kinds) for kinds in self.indispensable)

    def counts_without(self, close: Collection[str]) -> Counts:
        """Count the boxes that stay open if these close."""
        return tuple(sum(box.name not in close for box in boxes) for boxes in self.kinds)

    def share_out(self, counts: Counts) -> list[int]:
        """Give each pool's size, if selective specialties take their fewest of the largest kind."""
        sizes = {OpenBoxes(kind): count for kind, count in enumerate(counts)}
        for host in self._needy_hosts:
            fixed = (
                k for k, boxes in enumerate(self.kinds) if boxes[0].fixed_owners[:1] == (host,)
            )
            lacking = max(self.fewest[host] - sum(counts[kind] for kind in fixed), 0)
            hosted = (pool for pool in self.pools if pool.host == host)
            for pool in sorted(hosted, key=lambda pool: -counts[pool.kind]):
                sizes[pool] = min(lacking, sizes[OpenBoxes(pool.kind)])
                sizes[OpenBoxes(pool.kind)] -= sizes[pool]
                lacking -= sizes[pool]
        return [sizes[pool] for pool in self.pools]

    def hosts(self, box: Box) -> list[str]:
        """List the selective specialties that might have to own a box with no fixed owner."""
        owners = () if box.fixed_owners else self.rules.possible_first_owners(box)
        return [name for name in self._needy_hosts if name in owners]

    @cached_property
    def _needy_hosts(self) -> list[str]:
        fixed = [box.fixed_owners[0] for box in self.hospital.boxes if box.fixed_owners]
        return [name for name in self.rules.selective if self.fewest[name] > fixed.count(name)]

    @cached_property
    def fewest(self) -> dict[str, int]:
        """By specialty: the fewest boxes of which it is the first owner, whichever close."""
        return {s.name: self._fewest(s.name) for s in self.hospital.specialties}

    def _fewest(self, specialty: str) -> int:
        rules, boxes, year = self.rules, self.hospital.boxes, self.hospital.year
        staff = (doctor for doctor in self.hospital.doctors if doctor.specialty == specialty)
        consults = any(most_consultations(doctor, year) > 1e-9 for doctor in staff)
        present = any(specialty in pair for pair in rules.must_meet) or (
            specialty in rules.confined and consults
        )
        shares = any(
            specialty in (*box.fixed_owners[1:], *rules.possible_further_owners(box))
            for box in boxes
        )
        return max(rules.count_range(specialty)[0], int(present and not shares))

    def reach(self, doctor_day: DoctorDay) -> Reach:
        """Give the pools in which a doctor-day could consult."""
        doctor = self.hospital.doctors[doctor_day.doctor]
        pin = self.rules.pinned.get((doctor.name, doctor_day.day))
        if (key := (self.rules.doctor_kind(doctor), pin)) not in self._reaches:
            self._reaches[key] = frozenset(
                number
                for number, pool in enumerate(self.pools)
                for box in self.kinds[pool.kind][:1]
                if pin in (None, box.name)
                and self.rules.suits(doctor, box)
                and all(self.rules.admits(o, doctor) for o in (*box.fixed_owners, pool.host) if o)
            )
        return self._reaches[key]


def unions(reaches: Sequence[Reach]) -> list[Reach]:
    """List the sets of pools to count: each reach, all together, and unions of those that overlap.

    By Hall's theorem, a moment's doctors have boxes if those confined to each such set do.
    """
    single = list(dict.fromkeys(reaches))
    found = list(dict.fromkeys([*single, frozenset().union(*single)]))
    most = len(found) + MOST_UNIONS
    for some in found:
        for other in single:
            if some & other and some | other not in found and len(found) < most:
                found.append(some | other)
    return found
