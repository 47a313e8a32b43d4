"""The Prefect server of one command: the user's own if one is set, else one that ends with it."""

from minga.flows.server.connection import FullServer, PrefectServer, log_tail
