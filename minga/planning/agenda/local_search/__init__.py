"""Ruin and recreate, compiled: it seats the stranded, raises the value or keeps one box."""
