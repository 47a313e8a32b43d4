"""From the standing plan to the diary: who is where on each date. See docs/calendar.md.

`days` lays the seats over the dates, `displacement` finds boxes for those whose own is closed, with
the MIP in `reseating`, and `past` keeps the dates before the effective one as they were.
"""

from minga.diary.building import build_diary, diary_of

__all__ = ["build_diary", "diary_of"]
