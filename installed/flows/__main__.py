"""Forwards the released command `python -m flows`."""

from minga.flows.cli import main

main()
