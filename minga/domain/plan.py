"""What the planning steps hand to each other. These values know no solver."""

from dataclasses import dataclass
from typing import Literal

from minga.domain.hospital import StoredRecurrence
from minga.domain.recurrence import EVERY_WEEK, Recurrence
from minga.translation import phrase

AlternativeKind = Literal["fewest", "step", "plan", "further", "free"]
MATCHES = (phrase("specialty"), phrase("corridor"), phrase("floor"), phrase("outlier"))
"""How near a consultation can be to its specialty's boxes [6.1.3], the nearest first."""


@dataclass(frozen=True)
class Quota:
    """One specialty's box count, and the figures that led to it. docs/scoring.md has each field."""

    specialty: str
    boxes: int
    consultation_hours: float
    peak: int
    fewest: int
    most: int | None
    score: float
    rescaled_score: float
    alpha_level: int
    adjusted_level: int
    target: float
    reason: str


@dataclass(frozen=True)
class Quotas:
    """How many boxes each specialty owns, and why."""

    counts: dict[str, int]
    """The boxes of each specialty. They add up to the hospital's boxes."""
    explanation: tuple[Quota, ...] = ()


@dataclass(frozen=True)
class Alternative:
    """The figures of a valid plan that was met on the way from the baseline, or past the plan."""

    kind: AlternativeKind
    """`fewest` changes only the owners that the rules demand, and a `step` some more. `plan` is the
    plan itself. `further` ones change owners that do not pay, and `free` puts no price on moves."""
    boxes: int
    """How many boxes have another first owner than in the baseline."""
    doctor_days: int
    """How many doctor-days have another box, those of doctors whose rows changed included."""
    hours_at_home: float
    """The consultation hours a week in a box of the doctor's own or a liked specialty."""
    agenda: float
    total: float
    """The value of its agenda, and its whole value. Neither has the price of moves taken off."""


@dataclass(frozen=True)
class MoveRecord:
    """What the planner measured of a plan's moves."""

    alternatives: tuple[Alternative, ...]
    """In the order of `kind`."""
    hours_bought: dict[str, float | None]
    """By box with another first owner: the hours at home a week that are lost if it alone goes
    back. None where that would break a rule."""
    price_of_staying: float
    """How much more value a plan with the same box counts was found to have, if moves were free."""


@dataclass(frozen=True)
class Preassignment:
    """A layout: each box's owners, the first owner first, in the order of the hospital's boxes."""

    owners: dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Seat:
    """One doctor's day in a box. A day spent wholly on procedures has no box."""

    doctor: str
    day: int
    box: str | None
    consultations: tuple[int, ...]
    procedures: tuple[int, ...] = ()
    unseated: tuple[int, ...] = ()
    """In a partial plan: the blocks that should be consultations, but have no box."""
    recurrence: StoredRecurrence = EVERY_WEEK

    @property
    def key(self) -> tuple[str, int, Recurrence]:
        """The doctor, the day and the recurrence, which no other seat of an agenda has."""
        return self.doctor, self.day, self.recurrence


@dataclass(frozen=True)
class Layouts:
    """Stage one's result: the pre-assignments worth trying, the most promising first."""

    candidates: tuple[Preassignment, ...]
    notes: tuple[str, ...] = ()
    agenda: tuple[Seat, ...] = ()
    """An agenda for the first candidate, where the whole model chose the two together."""
    bound: float | None = None
    """No layout with the candidates' box counts is worth more, if stage one proved that."""
    stopped_early: bool = False
    """Whether `solver.time_limit` ended a search for them."""


@dataclass(frozen=True)
class OneBoxTrade:
    """What giving up a share of the agenda's value buys, in doctors who keep one box all week."""

    share: float
    """The most that may be given up."""
    taken: bool
    """Whether the plan makes this trade. If not, `agenda.one_box_share` would make it."""
    doctors: int
    """How many more keep one box."""
    cost: float
    """The value that is given up."""


@dataclass(frozen=True)
class SearchStep:
    """One step of the search for an agenda, and how the agenda stood after it."""

    step: str
    solver: str | None
    """`cplex` or `highs`, whichever took most of its MIPs. None if it solved none."""
    agenda: float
    """The agenda's value."""
    one_box: int
    """How many doctors keep one box all week."""
    mips: int = 0


@dataclass(frozen=True)
class Draft:
    """A plan that has not been verified yet."""

    preassignment: Preassignment
    agenda: tuple[Seat, ...]
    solver: str
    """`cplex` or `highs`, whichever solved the agenda."""
    mips: int = 0
    """How many MIPs the solver was given."""
    proven_bound: float | None = None
    """The solver's dual bound on the agenda's value, where an exact model gave one."""
    notes: tuple[str, ...] = ()
    """Where the planner departed from what was asked, in words for users."""
    moves: MoveRecord | None = None
    """What its moves buy, where it started from a baseline."""
    layout_bound: float | None = None
    """No layout with its box counts is worth more, if stage one proved that."""
    one_box_trade: OneBoxTrade | None = None
    """None where everyone keeps one box, and where the seats come from a baseline."""
    steps: tuple[SearchStep, ...] = ()
    """How its agenda was found."""
    stopped_early: bool = False
    """Whether `solver.time_limit` ended a search for its layout or its agenda."""


@dataclass(frozen=True)
class Bounds:
    """Values that no plan can exceed. docs/model.md says which plans each one covers."""

    agenda: float
    total: float
    free_quotas: float
    history: tuple[float, ...] = ()
    """The best `agenda` bound after each iteration of the subgradient method."""
    one_box: int | None = None
    """The most doctors in one box all week, among this layout's agendas that are worth as much."""
    stopped_early: bool = False
    """Whether `solver.time_limit` ended a search for them. They hold all the same."""
