"""Stage one: which boxes each specialty owns, given how many."""

from minga.planning.corridors.assign_boxes import (
    assign_boxes,
    corridor_counts_of,
    describe_changes,
    first_counts,
)
from minga.planning.corridors.campus import is_large
from minga.planning.corridors.capacity_cuts import (
    certain_crowds,
    layout_with_capacity,
    no_layout_has_room,
)
from minga.planning.corridors.corridor_data import (
    Corridor,
    exact_ranges,
    free_ranges,
    has_more_binaries,
    list_corridors,
)
from minga.planning.corridors.distribution import distribute
from minga.planning.corridors.division import divide_counts
from minga.planning.corridors.exact import nearest_corridor_counts
from minga.planning.corridors.fallback import find_other_layout, no_layout_can_work
from minga.planning.corridors.model import CorridorModel
from minga.planning.corridors.nearest_layout import is_valid_layout, nearest_layout
from minga.planning.corridors.team_bound import team_bound
from minga.planning.corridors.whole_model import (
    MOST_TO_OPTIMISE,
    any_plan,
    first_owners_changed,
    further_owners_changed,
)
