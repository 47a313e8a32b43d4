"""Repairs an earlier plan for today's hospital, disrupting as few doctors as it can [7.3]."""

from minga.replanning.repair.agenda import one_box_for_those_who_move, repair_agenda
from minga.replanning.repair.baseline_seats import BaselineSeats
from minga.replanning.repair.layout import inherit_layout
from minga.replanning.repair.local_repair import LocalRepair
