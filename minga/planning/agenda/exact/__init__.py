"""Exact models of a part of the agenda, on pools of boxes that are alike."""
