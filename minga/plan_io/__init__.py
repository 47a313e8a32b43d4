"""A plan as the CSV files that people read and edit, and back. docs/plan-files.md describes them.

`rows` has the files' names and columns, reads them, and turns rows into seats and seats into rows.
`writing` adds the columns that only inform. One of those, `match`, needs the planner's rules.
"""

from minga.plan_io.writing import plan_files, write_plan, write_rows
