"""Seeded synthetic hospitals, statistically like the sample in data/raw."""

from benchmarks.generate.dates import draw_interruptions, with_dates
from benchmarks.generate.hospitals import campus, generate
from benchmarks.generate.planted import Planted, planted_days, planted_week
from benchmarks.generate.tables import write_tables

__all__ = [
    "Planted",
    "campus",
    "draw_interruptions",
    "generate",
    "planted_days",
    "planted_week",
    "with_dates",
    "write_tables",
]
