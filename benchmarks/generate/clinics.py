"""Specialties, their traits and their relations, in the sample's proportions."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from benchmarks.generate.building import Corridor, equip, fewest_plain_boxes, reserve
from benchmarks.generate.draws import divide
from minga.domain import Relation, RelationKind, Specialty

SAMPLE_SPECIALTIES = 26


@dataclass(frozen=True)
class Clinics:
    """A generated hospital's specialties, with their sizes and their relations."""

    staff: dict[str, int]
    """Each specialty's number of doctors."""
    largest: str
    specialties: tuple[Specialty, ...]
    relations: tuple[Relation, ...]


def draw_staff(rng: Random, doctors: int, specialties: int, site: str) -> dict[str, int]:
    """Draw each specialty's number of doctors.

    The sizes are skewed. The names come in a random order, with the one very large specialty first.
    """
    weights = [rng.gammavariate(2.2, 1) for _ in range(specialties - 1)]
    weights.insert(0, max(weights, default=1) * rng.uniform(1.5, 2.1))
    names = [f"{site}S{number:02}" for number in range(1, specialties + 1)]
    rng.shuffle(names)
    return dict(zip(names, divide(doctors, weights, least=1), strict=True))


def draw_clinics(rng: Random, staff: dict[str, int], corridors: Sequence[Corridor]) -> Clinics:
    """Give the specialties their traits, and mark their boxes in `corridors`."""
    largest, *others = staff

    def scaled(in_sample: int) -> int:
        return max(1, round(in_sample * len(staff) / SAMPLE_SPECIALTIES))

    small = [name for name in others if staff[name] <= 6][: scaled(3)]
    equipped = equip(rng, corridors, {name: staff[name] for name in small})
    plain = [name for name in others if name not in equipped]
    reserve(corridors, [largest, *plain[-2:]])
    confinable = [name for name in plain if staff[name] <= min(6, fewest_plain_boxes(corridors))]
    apart = confinable[: 1 + scaled(2)] if len(corridors) > 1 and len(staff) > 4 else []
    sociable = [name for name in plain if name not in apart]
    together = _couples([largest, *sociable], equipped)[: scaled(5)]
    if min(map(len, corridors)) < 2:
        together = []
    staying = apart[:1] + [second for _, second in together[:1] if second in confinable]
    relations = [_relation("together", *pair) for pair in together]
    relations += [_relation("apart", apart[0], other) for other in apart[1:]]
    relations += _likings(rng, largest, sociable, together, scaled(3))
    bound = [*equipped, *apart, *(name for pair in together for name in pair)]
    optional = [name for name in others if staff[name] == 1 and name not in bound][:1]
    exclusive = sorted(equipped, key=staff.__getitem__)[len(equipped) // 3 :]
    specialties = tuple(
        Specialty(
            name,
            min_boxes=int(name not in optional),
            needs_equipment=name in equipped,
            exclusive=name in exclusive,
            stays_in_corridor=name in staying,
            weight=0.8 if name == largest else 1.0,
        )
        for name in sorted(staff)
    )
    return Clinics(staff, largest, specialties, tuple(relations))


def _couples(sociable: Sequence[str], equipped: Sequence[str]) -> list[tuple[str, str]]:
    """Pair specialties, with none in two pairs. The second pair holds one that needs equipment."""
    names = [*sociable[:3], *equipped[:1], *sociable[3:]]
    return list(zip(names[::2], names[1::2], strict=False))


def _likings(
    rng: Random, largest: str, names: Sequence[str], taken: Sequence[tuple[str, str]], affine: int
) -> list[Relation]:
    pairs = [(a, b) for index, a in enumerate(names) for b in names[index + 1 :]]
    pairs = [pair for pair in pairs if pair not in taken]
    likings = [_relation("affine", *pair) for pair in rng.sample(pairs, min(affine, len(pairs)))]
    admirers = [name for name in names if (largest, name) not in taken]
    return likings + [Relation("prefers", name, largest) for name in admirers[-1:]]


def _relation(kind: RelationKind, first: str, second: str) -> Relation:
    return Relation(kind, min(first, second), max(first, second))
