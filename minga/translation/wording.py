"""Lists and days, as parts of messages."""

from collections.abc import Sequence

from minga.translation.catalogue import phrase
from minga.translation.messages import join, message

_DAYS = (
    phrase("Monday"),
    phrase("Tuesday"),
    phrase("Wednesday"),
    phrase("Thursday"),
    phrase("Friday"),
    phrase("Saturday"),
    phrase("Sunday"),
)


def day_name(day: int) -> str:
    """Name a day of the week as it is written within a sentence. Monday is 0."""
    return message(_DAYS[day])


def listing(names: Sequence[str], most: int = 8) -> str:
    """Join names as "A, B and C", counting those past `most` instead of naming them."""
    if len(names) > most:
        return message("{names} and {n} more", names=join(", ", names[:most]), n=len(names) - most)
    return join(message(" and "), filter(None, (join(", ", names[:-1]), *names[-1:])))
