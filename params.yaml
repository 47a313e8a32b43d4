# Every setting, at its default. One that you leave out keeps its default; an unknown one is an error.

year: 2027                # the year that the plan is for
timezone: America/Santiago
language: en              # of the reports: en or es
csv_separator: ","        # of the CSV files meant for people; ";" suits Excel in Spanish
date_order: null          # day_first or month_first, where a table does not settle what 03/04/2027 is

# The days that the doctors' calendars skip.
holidays:
  country: null           # an ISO code such as CL; null takes the time zone's country; none skips no holidays
  subdivision: null       # a region's ISO code, for its own holidays
  closed: []              # further dates, as ["2027-09-17"]

# The repeating week. Rows outside it widen it, with a warning.
week:
  days: [Mon, Tue, Wed, Thu, Fri]
  start: "08:00"
  end: "18:00"
  block_minutes: 30       # 15, 20, 30 or 60

# Words in languages other than Spanish and English, as `your word: Minga's word`.
aliases:
  tables: {}              # such as {jadwal: availability}
  headings: {}            # such as {nama: doctor, hari: day}
  days: {}                # such as {Senin: Mon, Selasa: Tue}
  roles: {}               # such as {perawat: non_medical}
  yes_no: {}              # such as {ya: "yes", tidak: "no"}
  relations: {}           # such as {bersama: together}

# How to read your own files: `minga import` writes this. Such as {boxes: {ignore: [notes]}}.
tables: {}

rules:
  setup_blocks: 1         # blocks for which a box stays free between two doctors
  apart_in_agenda: true   # doctors also keep out of corridors of specialties they are apart from

# What a plan is worth.
values:
  # Each ordered pair of boxes in one corridor.
  same_owner: 500
  together_owners: 250
  other_owners: 100
  # Each consultation block, by whose box it is in.
  own_box: 50
  liked_box: 35
  other_box: 10
  own_corridor: 30        # added where the doctor's specialty owns a box in that corridor
  # Factors on a doctor's weight.
  resident: 0.8
  non_medical: 0.8
  full_time: 1.25
  full_time_hours: 33     # the contract from which a doctor is full-time

# How many boxes each specialty owns.
quotas:
  method: blend           # blend, scoring or alpha
  alpha: 0.8              # the share of a specialty's busy blocks that its boxes cover
  adjustment: stack       # how α-levels are fitted to the boxes: level, sensitivity or stack
  beta: 0.1               # the tolerance of sensitivity
  scoring_share: 0.5      # Scoring's part in the blend
  min_boxes: 1            # for specialties with no min_boxes of their own

# Which boxes each specialty owns.
corridors:
  method: exact           # exact, greedy, or whole: the thesis's model (P), for small hospitals

# Where each doctor sits.
agenda:
  method: decomposed      # decomposed (local search, then MIPs), mip (MIPs alone) or whole (one MIP)
  partial: false          # where no plan seats everyone, give the best partial one
  one_box_share: 0        # of the agenda's value, to give up so that more keep one box; 0.005 is 0.5%

# Starting from where people sit today. The costs are assumptions, in the units of `values`.
moves:
  start: blank            # blank, or auto: from the plan in force, else the tables' allocation
  box_cost: 500           # the value that must be gained to change a box's first owner
  day_cost: 200           # and to change a doctor's box on one weekday
  most_boxes: null        # the most boxes that may change first owner; null sets no limit

bounds:
  free_quotas: corridors  # corridors; or, on the thesis's model (P), lp, lagrangian or exact

solver:
  name: auto              # auto (CPLEX where installed and the model fits, else HiGHS), cplex or highs
  effort: normal          # quick, normal or thorough
  target_gap: 0.001       # stop once the agenda is this close to its bound
  seed: 0
  memory_gb: 4            # a whole model that would need more is refused before it is built
  time_limit: null        # seconds, after which the best plan so far is taken; it may differ from run to run

# For `minga serve`.
schedule:
  cron: "0 6 1 12 *"      # when the coming year is planned, in the time zone above
  settle_seconds: 10      # how long data/raw must stay unchanged before a replan
  effective_days: 1       # a served draft holds from this many days after it is made; null for the whole year

# For `minga capacity`. These change no plan.
capacity:
  flex_minutes: 60        # the most that a doctor's day may move, earlier or later; 0 moves nobody
  spare_boxes: 0          # boxes to keep free even at the peak, for overruns
