"""Says "on Monday", which other languages do not build from the day's name."""

from minga.translation import Translator, phrase

_ON_DAY = (
    phrase("on Monday"),
    phrase("on Tuesday"),
    phrase("on Wednesday"),
    phrase("on Thursday"),
    phrase("on Friday"),
    phrase("on Saturday"),
    phrase("on Sunday"),
)


def on_day(day: int, translate: Translator) -> str:
    """Say that something happens every week on this day."""
    return translate(_ON_DAY[day])
