"""Reads a plan that people edited, as CSV files or as plan.xlsx, and advises on broken edits.

A plan's files state each fact several times: in the CSV files, and in each sheet of the workbook.
Each of those is a `View`. An edit in any view counts, and edits that contradict are refused.
"""

from minga.replanning.edits.advice import advise_on_seats
from minga.replanning.edits.dates import TAKEN, describe_weeks
from minga.replanning.edits.reading import EditedPlan, find_plan_files, open_plan
