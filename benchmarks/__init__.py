"""Measurements of Minga on synthetic hospitals. Not part of the installed package."""
