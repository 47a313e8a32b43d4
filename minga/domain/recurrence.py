"""On which dates of a year a row of the timetable, or its seat, occurs.

How dates fit into the domain:

- A `Workday` and a `Seat` each have a `recurrence`, which is `EVERY_WEEK` unless it is given.
- `Hospital.year` is set only where some row has another (`Hospital.in_year`), so a plain
  hospital's plan does not depend on the year.
- A doctor may have several workdays on one weekday. Their recurrences differ, and those that meet
  on a date have no block in common; `merge_workdays` makes that so.
- A seat is known by its doctor, day and recurrence. Its recurrence is its row's, except that a
  weekly row is cut where its doctor's procedures are placed anew (`periods.py`). So the plan on a
  date is `[seat for seat in agenda if seat.recurrence.occurs(seat.day, date)]`.
- Holidays, absences and closures (`interruptions.py`) are no part of a hospital or of its standing
  plan. They only take from it.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby
from typing import Annotated

from pydantic import PlainSerializer

from minga.translation import join, listing, message, phrase

IsoDate = Annotated[date, PlainSerializer(date.isoformat)]
"""A date that is stored as YYYY-MM-DD."""

OCCURRENCES = (
    phrase("1st"),
    phrase("2nd"),
    phrase("3rd"),
    phrase("4th"),
    phrase("5th"),
    phrase("last"),
)
"""The occurrences of a weekday in a month."""
EVERY_DATE = -1
"""The date mask that has every bit, and so meets any other."""
ONE_WEEK = timedelta(weeks=1)


def canonical_weeks(text: str) -> str:
    """Write `weeks` as agenda.csv does: every, odd, even, 1st|3rd|last or every 2 weeks.

    It takes English in any case, order and spacing. Raises ValueError for anything else.
    """
    words = " ".join(text.lower().split())
    if words in ("every", "odd", "even"):
        return words
    if (stepped := re.fullmatch(r"every ([0-9]{1,4}) weeks?", words)) and int(stepped[1]):
        return "every" if int(stepped[1]) == 1 else f"every {int(stepped[1])} weeks"
    listed = set(re.split(r"[|,; ]+", words))
    if not listed <= set(OCCURRENCES):
        raise ValueError(
            message(
                "weeks cannot be {text!r}. Write every, odd, even, a list such as 1st|3rd|last, "
                "or a step such as every 2 weeks",
                text=text,
            )
        )
    if listed > set(OCCURRENCES[:4]):
        return "every"
    return "|".join(word for word in OCCURRENCES if word in listed)


@dataclass(frozen=True)
class Recurrence:
    """The dates of its weekday on which a row occurs. Both ends are included, and may be open.

    `odd` and `even` go by the week's ISO number, and `1st` to `last` by the weekday's place in its
    month. `every N weeks` counts from the first such weekday on or after `first_date`, which it
    needs. `weeks` is made canonical. Raises ValueError where the fields make no sense.
    """

    weeks: str = "every"
    first_date: IsoDate | None = None
    last_date: IsoDate | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "weeks", canonical_weeks(self.weeks))
        if self.step > 1 and self.first_date is None:
            raise ValueError(message("{weeks} needs a first_date to count from", weeks=self.weeks))
        if self.first_date and self.last_date and self.last_date < self.first_date:
            raise ValueError(message("last_date comes before first_date"))

    @classmethod
    def on(cls, when: date) -> "Recurrence":
        """Make the recurrence of a single session."""
        return cls("every", when, when)

    @property
    def step(self) -> int:
        """The N of `every N weeks`, and 1 for any other kind."""
        return int(self.weeks.split()[1]) if self.weeks.endswith(" weeks") else 1

    @property
    def occurrences(self) -> tuple[int, ...]:
        """The listed occurrences in each month, from 1, with -1 for `last`. Others have none."""
        listed = (word for word in self.weeks.split("|") if word in OCCURRENCES)
        return tuple(-1 if word == "last" else int(word[0]) for word in listed)

    @property
    def is_single_date(self) -> bool:
        """Whether it begins and ends on one date."""
        return self.first_date is not None and self.first_date == self.last_date

    @property
    def is_weekly(self) -> bool:
        """Whether it occurs every week while it lasts, as a row with procedures must."""
        return self.weeks == "every" and not self.is_single_date

    @property
    def cells(self) -> tuple[str, str, str]:
        """Its `weeks`, `first_date` and `last_date` in agenda.csv. An open end is blank."""
        return self.weeks, str(self.first_date or ""), str(self.last_date or "")

    def fields(self) -> dict[str, str | None]:
        """Give its fields as JSON outputs have them. `EVERY_WEEK` adds none."""
        if self == EVERY_WEEK:
            return {}
        weeks, first, last = self.cells
        return {"weeks": weeks, "first_date": first or None, "last_date": last or None}

    def describe(self) -> str:
        """Word it as a message, such as "odd weeks, from 2027-03-01". `EVERY_WEEK` is blank."""
        weeks, first, last = self.cells
        if self.is_single_date:
            return first
        parts = []
        if weeks in ("odd", "even"):
            parts.append(message("odd weeks") if weeks == "odd" else message("even weeks"))
        elif self.step > 1:
            parts.append(message("every {n} weeks", n=self.step))
        elif self.occurrences:
            places = listing([*map(message, weeks.split("|"))])
            parts.append(message("{list} of the month", list=places))
        if first:
            parts.append(message("from {date}", date=first))
        if last:
            parts.append(message("until {date}", date=last))
        return join(", ", parts)

    def in_brackets(self) -> str:
        """Word it as the end of a message, such as " (odd weeks)". `EVERY_WEEK` is blank."""
        words = self.describe()
        return words and " (" + words + ")"

    def __lt__(self, other: "Recurrence") -> bool:
        """Sort by first date, with `EVERY_WEEK` before all."""
        mine, theirs = (
            (r.first_date or date.min, r.weeks != "every", r.cells) for r in (self, other)
        )
        return mine < theirs

    def occurs(self, day: int, when: date) -> bool:
        """Tell whether a row on this weekday occurs on a date. Monday is 0."""
        first, last = self.first_date or date.min, self.last_date or date.max
        if when.weekday() != day or not first <= when <= last:
            return False
        if self.weeks in ("odd", "even"):
            return when.isocalendar().week % 2 == (self.weeks == "odd")
        if listed := self.occurrences:
            is_last = (when + ONE_WEEK).month != when.month
            return (when.day + 6) // 7 in listed or (is_last and -1 in listed)
        return (when - first).days // 7 % self.step == 0

    def dates(self, day: int, year: int) -> list[date]:
        """List the dates of a year on which a row on this weekday occurs, holidays included."""
        return dates_in(self.mask(day, year), day, year)

    def mask(self, day: int, year: int | None) -> int:
        """Pack `dates` into a date mask, in which bit n stands for the weekday's nth date.

        `EVERY_WEEK` gives `EVERY_DATE`, and alone needs no year. Two rows of one weekday meet if
        their masks share a bit.
        """
        if self == EVERY_WEEK:
            return EVERY_DATE
        if year is None:
            raise ValueError("a hospital with dated rows needs a year: see Hospital.in_year")
        return _mask(self, day, year)

    def share(self, day: int, year: int | None) -> float:
        """Return the share of the weekday's dates in a year on which it occurs."""
        return date_share(self.mask(day, year), day, year)

    def simplified(self, day: int, year: int) -> "Recurrence":
        """Drop a first or last date that excludes no date of this year."""
        simple, dates = self, self.dates(day, year)
        if self.is_single_date or not dates:
            return self
        if self.step == 1 and replace(simple, first_date=None).dates(day, year) == dates:
            simple = replace(simple, first_date=None)
        if replace(simple, last_date=None).dates(day, year) == dates:
            simple = replace(simple, last_date=None)
        return simple

    def only(self, mask: int, day: int, year: int) -> list["Recurrence"]:
        """Keep only the dates that are in a date mask, written as the fewest recurrences."""
        all_dates, kept = self.dates(day, year), set(dates_in(mask, day, year))
        ranges = [list(run) for is_kept, run in groupby(all_dates, kept.__contains__) if is_kept]
        return [
            Recurrence(
                self.weeks,
                self.first_date if run[0] == all_dates[0] else run[0],
                self.last_date if run[-1] == all_dates[-1] else run[-1],
            ).simplified(day, year)
            if len(run) > 1
            else Recurrence.on(run[0])
            for run in ranges
        ]


EVERY_WEEK = Recurrence()


@lru_cache(maxsize=64)
def weekday_dates(day: int, year: int) -> tuple[date, ...]:
    """List the 52 or 53 dates of a year that fall on a weekday."""
    new_year = date(year, 1, 1)
    first = new_year + timedelta((day - new_year.weekday()) % 7)
    return tuple(when for n in range(53) if (when := first + n * ONE_WEEK).year == year)


def dates_in(mask: int, day: int, year: int) -> list[date]:
    """List the dates in a weekday's date mask."""
    return [when for n, when in enumerate(weekday_dates(day, year)) if mask >> n & 1]


def recurrences_for(
    mask: int, day: int, year: int, like: Iterable[Recurrence] = ()
) -> list[Recurrence]:
    """Write the dates of a date mask as few recurrences. It also tries the weeks of `like`."""
    if date_share(mask, day, year) == 1:
        return [EVERY_WEEK]
    dates = dates_in(mask, day, year)
    listed = sorted({OCCURRENCES[(when.day - 1) // 7] for when in dates})
    kinds = [EVERY_WEEK, *like, *map(Recurrence, ("odd", "even", "|".join(listed) or "every"))]
    covering = (kind for kind in kinds if set(dates) <= set(kind.dates(day, year)))
    return min((kind.only(mask, day, year) for kind in covering), key=len)


def date_share(mask: int, day: int, year: int | None) -> float:
    """Return the share of a weekday's dates that are in a date mask."""
    if mask == EVERY_DATE or year is None:
        return 1
    count = len(weekday_dates(day, year))
    return (mask & (1 << count) - 1).bit_count() / count


def date_groups(masks: Iterable[int]) -> list[int]:
    """Split a weekday's dates into groups on which the same of these rows occur, as date masks.

    Dates on which none of them occurs are left out.
    """
    groups, anyone = [EVERY_DATE], 0
    for mask in dict.fromkeys(masks):
        groups = [part for group in groups for part in (group & mask, group & ~mask) if part]
        anyone |= mask
    return sorted((group for group in groups if group & anyone), key=lambda group: group & -group)


def busiest_groups(masks: Collection[int]) -> list[int]:
    """List those of `date_groups` whose set of rows is not contained in another group's.

    Rows that fit together on these dates fit on all. Rows that occur every week give
    `[EVERY_DATE]`.
    """
    distinct = list(dict.fromkeys(masks))
    rows = {
        group: sum(1 << n for n, mask in enumerate(distinct) if mask & group)
        for group in date_groups(distinct)
    }
    return [
        group
        for group, present in rows.items()
        if not any(present != more and not present & ~more for more in rows.values())
    ]


@lru_cache(maxsize=16384)
def _mask(recurrence: Recurrence, day: int, year: int) -> int:
    dates = enumerate(weekday_dates(day, year))
    return sum(1 << n for n, when in dates if recurrence.occurs(day, when))
