"""Sets of blocks of one day, as the bits of an integer."""

from collections.abc import Iterable


def mask_of(blocks: Iterable[int]) -> int:
    """Pack block numbers into a mask, in which bit n stands for block n."""
    return sum(1 << block for block in set(blocks))


def blocks_of(mask: int) -> list[int]:
    """List the block numbers in a mask, in rising order."""
    blocks = []
    while mask:
        lowest = mask & -mask
        blocks.append(lowest.bit_length() - 1)
        mask ^= lowest
    return blocks


def hold(consultations: int, setup: int) -> int:
    """Return the blocks for which a doctor holds a box: each consultation, and the setup after it.

    `one_doctor` and `setup` together say that two holds on a box never overlap.
    """
    held = consultations
    for step in range(1, setup + 1):
        held |= consultations << step
    return held


def clear_of(held: int, setup: int) -> int:
    """Return the blocks in which another doctor may consult without overlapping these holds."""
    blocked = held
    for step in range(1, setup + 1):
        blocked |= held >> step
    return ~blocked


def span(mask: int) -> int:
    """Fill a mask's gaps: return every block from its first to its last."""
    return (1 << mask.bit_length()) - (mask & -mask) if mask else 0


def count_runs(mask: int) -> int:
    """Count the unbroken runs of blocks in a mask."""
    return (mask & ~(mask << 1)).bit_count()


def peak_blocks(begins: int, ends: int) -> list[int]:
    """List the blocks in which the number of holds may peak.

    Each is the first block in which a hold may end, after one in which a hold may begin.
    """
    moments, rising = [], False
    for block in blocks_of(begins | ends):
        rising = rising or bool(begins >> block & 1)
        if rising and ends >> block & 1:
            moments.append(block)
            rising = False
    return moments
