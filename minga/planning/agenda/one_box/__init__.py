"""Keeping doctors in one box all week, and bounding how many can be kept."""
