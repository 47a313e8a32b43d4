"""From the standing plan to the diary: who is where on each date. See docs/calendar.md.

`days` lays the seats over the dates, `displacement` finds boxes for those whose own is closed, a
`closed_date` at a time, and `past` keeps the dates before the effective one as they were.
`previous` finds the diary to keep them from, and `question` looks a date up.
"""

from minga.replanning.diary.building import build_diary, diary_of
from minga.replanning.diary.days import ALL_DAY, blocks_taken, open_dates, when_taken
from minga.replanning.diary.previous import baseline_diary, previous_plan
from minga.replanning.diary.question import DayAnswer, answer_on
