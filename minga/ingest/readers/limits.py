"""The most that Minga reads. A large campus has 1,300 doctors and 800 boxes."""

from minga.translation import message

MAX_UNPACKED_MB = 100
MAX_DOCTORS = 10_000
MAX_BOXES = 5_000


def too_many_names(count: int, things: str, most: int) -> str:
    """Say that a table has more doctors or boxes than the limit, and what to do."""
    return message(
        "names {count:,} {things}, and the limit is {most:,}. Plan each site apart.",
        count=count,
        things=things,
        most=most,
    )
