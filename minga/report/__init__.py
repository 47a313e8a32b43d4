"""What people and programs read about a verified plan.

Each output has a folder or a file: page/, workbook/, calendars/, doors/, summary.py, terminal.py.
They draw on one `ReportData`, and `write_report` writes those that are files.
"""

from minga.report.summary import summarise
from minga.report.terminal import describe_summary, describe_verdict, in_columns
from minga.report.wording import match_name, match_share, short_day
from minga.report.writing import write_report
