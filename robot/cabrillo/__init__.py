"""Bytes to a Log, with findings."""
