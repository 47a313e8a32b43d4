"""Sets of blocks of one day, as the bits of an integer."""

from collections.abc import Iterable


def mask_of(blocks: Iterable[int]) -> int:
    return sum(1 << block for block in set(blocks))


def blocks_of(mask: int) -> list[int]:
    blocks = []
    while mask:
        lowest = mask & -mask
        blocks.append(lowest.bit_length() - 1)
        mask ^= lowest
    return blocks


def hold(consultations: int, setup: int) -> int:
    """The blocks for which a doctor holds a box: each consultation, and the setup after it.

    `one_doctor` and `setup` together say that two holds on a box never overlap.
    """
    held = consultations
    for step in range(1, setup + 1):
        held |= consultations << step
    return held


def clear_of(held: int, setup: int) -> int:
    """The blocks in which one may consult without meeting these holds."""
    blocked = held
    for step in range(1, setup + 1):
        blocked |= held >> step
    return ~blocked


def span(mask: int) -> int:
    """Every block from the first to the last."""
    return (1 << mask.bit_length()) - (mask & -mask) if mask else 0


def count_runs(mask: int) -> int:
    return (mask & ~(mask << 1)).bit_count()
