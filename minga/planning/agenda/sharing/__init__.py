"""Shared boxes [7.3]: the choice of further owners."""
