"""What a heading says of time: `Inicio 2`, `Lunes tarde`, `mon_start`, `Horario de mañana`."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, zip_longest

from minga.domain import DAYS
from minga.ingest.columns import HALF_DAYS, RANGE, DayReader, Language, cells, plain_words
from minga.ingest.layouts.dated_days import UNCLEAR_DATES, weekdays_of_dates, written_date

UNKNOWN = "-"
"""Stands for a heading that is there, and says nothing of time."""

_NO_YEAR = re.compile(r"\d\d?/\d\d?")
_ROLES = ("day", "start", "end", RANGE)
_MOST_WORDS = 8
_ORDINALS = {
    word: str(number)
    for number, words in enumerate(
        (
            "first 1st i primer primero primera primeiro 1o",
            "second 2nd ii segundo 2o",
            "third 3rd iii tercer tercero terceiro 3o",
        ),
        1,
    )
    for word in words.split()
}
_SHIFT = {"turno", "shift", "jornada", "bloque", "block", "session", "sesion", "tramo", "periodo"}
_SHIFT |= {"horario", "hora", "time", "atencion", "atendimento", "consulta", "slot", "franja"}
_FILLERS = {"de", "del", "la", "da", "por", "pela", "en", "of"}


@dataclass(frozen=True)
class TimeHeading:
    """The parts of a heading over days or times."""

    role: str
    """What its cells hold: `day`, `start`, `end` or `hours`."""
    days: tuple[str, ...] = ()
    half: str | None = None
    number: str | None = None

    @property
    def shift(self) -> tuple[object, ...]:
        """What the columns of one shift have in common."""
        return self.days, self.half, self.number

    @property
    def is_plain(self) -> bool:
        """Whether it names its role and nothing else."""
        return not any(self.shift)


@lru_cache(maxsize=4096)
def time_heading(title: str, language: Language) -> TimeHeading | None:
    """Take a heading apart, or give None if it has any word that is not about time."""
    if meaning := language.headings.meaning(title):
        return TimeHeading(meaning) if meaning in _ROLES else None
    if days := _days(title, language):
        return TimeHeading(RANGE, days)
    words = list(plain_words(title.replace(".m.", "m").replace(".M.", "M")))
    if not 0 < len(words) <= _MOST_WORDS:
        return None
    halves = [half for word in words if (half := HALF_DAYS.meaning(word))]
    numbers = [
        _ORDINALS.get(w, w) for w in words if w in _ORDINALS or (w.isdigit() and len(w) == 1)
    ]
    rest = [w for w in words if not (HALF_DAYS.meaning(w) or w in _ORDINALS or w in numbers)]
    if len(halves) > 1 or len(numbers) > 1 or not (rest or halves):
        return None
    for cut in range(len(rest) + 1):
        for role_words, day_words in ((rest[:cut], rest[cut:]), (rest[cut:], rest[:cut])):
            role, days = _role(role_words, language), _days(" ".join(day_words), language)
            if role and (days or not day_words):
                if days and numbers and not role_words:
                    return None  # Monday 8 is an hour or a date.
                return TimeHeading(role, days or (), min(halves, default=None), *numbers)
    return None


def with_plain_days(titles: list[str], language: Language) -> tuple[list[str], bool]:
    """Write headings that are initials or dates as days, and tell whether there were dates.

    Raises CellError if the dates are unclear, or are not of one week.
    """
    plain = list(titles)
    short = [p for p, title in enumerate(titles) if 0 < len(title.rstrip(".")) <= 2]
    short = [place for place in short if _is_initial(titles[place], language)]
    if len(short) >= 3:
        with suppress(cells.CellError):
            text = " ".join(titles[place] for place in short)
            days = DayReader(language.days, [text]).read(text) or ()
            if len(days) == len(short) and not all(language.days.meaning(titles[p]) for p in short):
                plain = [
                    dict(zip(short, days, strict=True)).get(p, t) for p, t in enumerate(titles)
                ]
    dated = weekdays_of_dates(titles, language.days) | _days_of_the_month(titles, language)
    if sum(bool(_NO_YEAR.fullmatch(title)) for title in titles) > 1:
        raise cells.CellError(UNCLEAR_DATES)
    others = {
        t.lower(): day for t in plain if t.lower() != "sex" and (day := language.days.meaning(t))
    }
    if not others or any(title.startswith(day.lower()) for title, day in others.items()):
        plain = [UNKNOWN if title.lower() == "sex" else title for title in plain]  # Not Friday.
    return [dated.get(title, title) for title in plain], bool(dated)


def stacked(upper: list[str], lower: list[str], language: Language) -> list[str] | None:
    """Join two rows of headings into one, or give None if the lower row is not of headings.

    A heading above holds to its right, for as long as those below are about time.
    """
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    plain_lower = _padded(lower, len(pairs), language)
    if not _continues(pairs, plain_lower, language):
        return None
    titles, above = [], ""
    for (top, below), plain in zip(pairs, plain_lower, strict=True):
        heading = time_heading(plain, language) if plain and below != top else None
        above = top or above
        if not heading and not written_date(f"Mon {below}", language.days):
            above = above if not (top or below) else ""
            known = not top or language.headings.meaning(below)
            titles.append(below if below and known else top)
        elif heading and heading.days and not _says_when(above, language):
            titles.append(below)
        elif written_date(above, language.days):
            titles.append(f"{below} {above}")
        else:
            titles.append(f"{above} {below}".strip())
    return titles


def _padded(row: list[str], width: int, language: Language) -> list[str]:
    with suppress(cells.CellError):
        row = with_plain_days(row, language)[0]
    return row + [""] * (width - len(row))


def _says_when(title: str, language: Language) -> bool:
    heading = time_heading(title, language)
    return bool(heading and not heading.is_plain) or bool(written_date(title, language.days))


def _continues(pairs: list[tuple[str, str]], plain: list[str], language: Language) -> bool:
    """Tell whether the lower row has starts and ends, or several days, dates or parts of days."""
    new = [(p, below) for p, (top, below) in enumerate(pairs) if below and below != top]
    headings = [heading for p, _ in new if (heading := time_heading(plain[p], language))]
    if {"start", "end"} <= {heading.role for heading in headings}:
        return True
    dates = sum(bool(written_date(f"Mon {below}", language.days)) for _, below in new)
    if max(dates, sum(bool(h.days) for h in headings), sum(bool(h.half) for h in headings)) < 2:
        return False
    return all(
        time_heading(plain[p], language)
        or language.headings.meaning(below)
        or written_date(f"Mon {below}", language.days)
        or not pairs[p][0]
        for p, below in new
    ) and not any(cells.is_range(below) and cells.holds_ranges(below, True) for _, below in new)


def _days(text: str, language: Language) -> tuple[str, ...] | None:
    """Read days that are spelled out. Initials count only as a range, such as L-V."""
    with suppress(cells.CellError):
        reader = DayReader(language.days)
        days = reader.read(text) if text else None
        spelled = any(map(language.days.meaning, (text, *plain_words(text))))
        if days and (spelled or len(days) >= 5) and not reader.is_guess(text):
            return days
    return None


def _role(words: list[str], language: Language) -> str | None:
    bare = [word for word in words if word not in _FILLERS]
    least = [word for word in bare if word not in _SHIFT]
    for form in (words, bare, least):
        if (meaning := language.headings.meaning(" ".join(form))) in _ROLES:
            return meaning
    return None if least or (words and not bare) else RANGE


def _is_initial(title: str, language: Language) -> bool:
    return bool(language.days.meaning(title)) or title.rstrip(".").upper() in set("LMXJVSDTWRFQ")


def _days_of_the_month(titles: list[str], language: Language) -> dict[str, str]:
    """Read `Lunes 4, Martes 5` as dates: each day comes once, and the numbers keep step."""
    dated = [
        (title, day, int(words[1]))
        for title in titles
        if len(words := plain_words(title)) == 2
        and words[1].isdigit()
        and len(words[1]) <= 2
        and (day := language.days.meaning(words[0]))
    ]
    in_step = all(
        (step := (DAYS.index(day) - DAYS.index(before)) % len(DAYS))
        and number - previous in (step, *range(step - 31, step - 27))
        for (_, before, previous), (_, day, number) in pairwise(dated)
    )
    if 1 < len(dated) == len({day for _, day, _ in dated}) and in_step:
        return {title: day for title, day, _ in dated}
    return {}
