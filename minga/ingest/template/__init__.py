"""The Excel workbook that a hospital fills in."""

from minga.ingest.template.workbook import write_template
