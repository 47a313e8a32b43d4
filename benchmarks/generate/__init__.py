"""Seeded synthetic hospitals, statistically like the sample in data/raw."""

from benchmarks.generate.hospitals import campus, generate
from benchmarks.generate.tables import write_tables

__all__ = ["campus", "generate", "write_tables"]
