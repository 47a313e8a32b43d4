"""Corridors, floors, and the boxes that not everyone may use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random

from benchmarks.generate.draws import divide
from minga.domain import Box

Corridor = list[Box]


def draw_corridors(rng: Random, boxes: int, corridors: int, site: str) -> list[Corridor]:
    """Divide the boxes among corridors of random sizes.

    The sample's corridors hold 12 to 24 boxes, two or three corridors to a floor.
    """
    weights = [rng.triangular(9, 28, 12) for _ in range(corridors)]
    per_floor = rng.choice((2, 3))
    drawn = []
    for index, size in enumerate(divide(boxes, weights, least=min(2, boxes // corridors))):
        floor = f"{site}{1 + index // per_floor}"
        name = f"{floor}{'ABC'[index % per_floor]}"
        drawn.append([Box(f"{name}-{number:02}", name, floor) for number in range(1, size + 1)])
    return drawn


def equip(rng: Random, corridors: Sequence[Corridor], staff: Mapping[str, int]) -> list[str]:
    """Equip a box for about every two doctors, each specialty in a corridor of its own.

    Returns the specialties for which there was room.
    """
    roomy = [corridor for corridor in corridors if len(corridor) > 2]
    rng.shuffle(roomy)
    equipped = []
    for name, corridor in zip(staff, roomy, strict=False):
        for index in range(min(round(0.55 * staff[name]), len(corridor) // 3)):
            corridor[index] = replace(corridor[index], equipped_for=(name,))
        equipped.append(name)
    return equipped


def reserve(corridors: Sequence[Corridor], only_for: Sequence[str]) -> None:
    """Reserve one box in forty for a few specialties, at the end of the longest corridor."""
    longest = max(corridors, key=len)
    reserved = min(round(sum(map(len, corridors)) / 40), len(longest) // 4)
    for index in range(len(longest) - reserved, len(longest)):
        longest[index] = replace(longest[index], only_for=tuple(sorted(only_for)))


def fewest_plain_boxes(corridors: Sequence[Corridor]) -> int:
    """Count the doctors that any corridor can seat at once, whatever their specialty."""
    return min(sum(not (b.equipped_for or b.only_for) for b in boxes) for boxes in corridors)
