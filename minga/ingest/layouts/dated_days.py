"""Dates that stand for days of the week, in a column of days or in the headings."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from minga.domain import DAYS
from minga.ingest.columns import Vocabulary, cells, plain_words
from minga.translation import message

UNCLEAR_DATES = message(
    "it is unclear which days these dates are. Write them as YYYY-MM-DD, or write days of the week."
)

_MONTHS = Vocabulary(
    {
        "1": "january, jan, enero, ene, janeiro",
        "2": "february, feb, febrero, fevereiro, fev",
        "3": "march, mar, marzo, março",
        "4": "april, apr, abril, abr",
        "5": "may, mayo, maio, mai",
        "6": "june, jun, junio, junho",
        "7": "july, jul, julio, julho",
        "8": "august, aug, agosto, ago",
        "9": "september, sep, sept, septiembre, setiembre, setembro, set",
        "10": "october, oct, octubre, outubro, out",
        "11": "november, nov, noviembre, novembro",
        "12": "december, dec, diciembre, dic, dezembro, dez",
    }
)
_NUMBERS = re.compile(
    r"(?P<day>[^\d]*|[2-6]ª[^\d]*)(?:(?P<iso>\d{4}[-/]\d\d?[-/]\d\d?)(?:[ T]00:00(?::00)?)?"
    r"|(?P<short>\d\d?/\d\d?)|(?P<long>\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?))\)?"
)
_LONGEST = 50


@dataclass(frozen=True)
class WrittenDate:
    """A date as written. Its day and month may be the other way round, unless it is `in_order`."""

    weekday: str | None
    year: int | None
    month: int
    day: int
    in_order: bool


def written_date(text: str, days: Vocabulary) -> WrittenDate | None:
    """Parse a date that has its weekday or its year: `Lunes 4/1`, `4 Jan 2027`."""
    if len(text) > _LONGEST or not any(map(str.isdigit, text)):
        return None
    if found := _NUMBERS.fullmatch(text):
        name = found["day"].strip(" ,(-")
        weekday = days.meaning(name)
        parts = [
            int(n) for n in re.findall(r"\d+", found["iso"] or found["short"] or found["long"])
        ]
        if (name or found["short"]) and not weekday:
            return None
        if found["iso"]:
            return WrittenDate(weekday, parts[0], parts[1], parts[2], True)
        return WrittenDate(weekday, _year(parts[2:]), parts[1], parts[0], False)
    words = [word for word in plain_words(text) if word not in ("de", "del", "of", "feira")]
    months = [word for word in words if word.isalpha() and _MONTHS.meaning(word)]
    is_tuesday = months and days.meaning(months[-1]) and words[0] == months[-1] and not months[1:]
    if not months or ":" in text or (is_tuesday and len(words[-1]) != 4):
        return None
    words.reverse()  # Mar may be Tuesday too, and then it comes first.
    words.remove(months[-1])
    words.reverse()
    weekday = days.meaning(words[0]) if words else None
    if weekday:
        del words[0]
    numbers = [re.fullmatch(r"(\d+)(st|nd|rd|th|o)?", word) for word in words]
    parts = [int(number[1]) for number in numbers if number]
    if len(parts) != len(numbers) or not (len(parts) == 2 or (weekday and len(parts) == 1)):
        return None
    return WrittenDate(
        weekday, _year(parts[1:]), int(_MONTHS.meaning(months[-1]) or 0), parts[0], True
    )


def weekdays_of_dates(texts: Iterable[str], days: Vocabulary) -> dict[str, str]:
    """Give the weekday of each text that is a date. Raises CellError unless they make one week."""
    dates = {text: found for text in texts if (found := written_date(text, days))}
    readings = []
    for swapped in (False, True):
        with suppress(ValueError):
            readings.append({text: _resolve(found, swapped) for text, found in dates.items()})
    weeks = [r for r in readings if _is_one_week(list(r.values()))]
    weekdays = [{text: weekday for text, (weekday, _) in week.items()} for week in weeks]
    if readings and not weeks:
        raise cells.CellError(
            message(
                "these dates cover more than one week, and a timetable is one week that repeats. "
                "Keep the dates of one usual week, or write days of the week."
            )
        )
    if not weekdays or weekdays[0] != weekdays[-1]:
        raise cells.CellError(UNCLEAR_DATES)
    return weekdays[0]


def _year(written: list[int]) -> int | None:
    return next((year + 2000 if year < 100 else year for year in written), None)


def _resolve(written: WrittenDate, swapped: bool) -> tuple[str, date]:
    """Give a date and its weekday. Raises ValueError if there is no such date on that weekday."""
    month, day = written.month, written.day
    if swapped and not written.in_order:
        month, day = day, month
    found = date(written.year or 2000, month, day)
    if not written.year:
        return written.weekday or "", found
    if written.weekday not in (None, DAYS[found.weekday()]):
        raise ValueError(found)
    return DAYS[found.weekday()], found


def _is_one_week(dates: list[tuple[str, date]]) -> bool:
    if len(set(dates)) != len(dict(dates)):
        return False
    whole = [found for _, found in dates if found.year != 2000]
    return not whole or (max(whole) - min(whole)).days < len(DAYS)
