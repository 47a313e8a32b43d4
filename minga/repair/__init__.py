"""Repairs an earlier plan for today's hospital, disrupting as few doctors as it can [7.3]."""

from minga.repair.agenda import repair_agenda
from minga.repair.layout import inherit_layout

__all__ = ["inherit_layout", "repair_agenda"]
