"""The hospital, its week and a plan: frozen values that know no solver.

recurrence.py says how dates fit in.
"""

from minga.domain.baseline import Baseline, BaselineSource, BaselineUse
from minga.domain.blocks import blocks_of, clear_of, count_runs, hold, mask_of, peak_blocks, span
from minga.domain.capacity import (
    BlockUse,
    CapacityPlan,
    CapacityResult,
    DayChange,
    Obstacle,
    Peak,
    SpecialtyNeed,
    Transfer,
    with_changes,
    without_boxes,
)
from minga.domain.diary import (
    Activity,
    Building,
    ClosedBox,
    Diary,
    DiaryEntry,
    PreviousPlan,
    SentCalendars,
    SentEvent,
    dates_between,
)
from minga.domain.hospital import (
    Box,
    Doctor,
    Hospital,
    Pin,
    Relation,
    RelationKind,
    Role,
    Specialty,
    Workday,
)
from minga.domain.interruptions import Absence, Closure, Interruptions
from minga.domain.periods import Period, list_periods, most_consultations, seated_days
from minga.domain.plan import (
    MATCHES,
    Alternative,
    AlternativeKind,
    Bounds,
    Draft,
    Layouts,
    MoveRecord,
    OneBoxTrade,
    Preassignment,
    Quota,
    Quotas,
    SearchStep,
    Seat,
)
from minga.domain.recurrence import (
    EVERY_DATE,
    EVERY_WEEK,
    OCCURRENCES,
    Recurrence,
    busiest_groups,
    canonical_weeks,
    date_groups,
    date_share,
    dates_in,
    recurrences_for,
    weekday_dates,
)
from minga.domain.result import PlanResult
from minga.domain.timetable import box_groups, for_year, merge_workdays
from minga.domain.verdict import Unseated, Value, Verdict, Violation
from minga.domain.week import DAYS, Week, clock, covering, runs
from minga.domain.wording import describe_time, name_doctors
