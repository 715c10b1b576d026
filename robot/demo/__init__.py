"""Loopback mail servers and an invented contest."""
