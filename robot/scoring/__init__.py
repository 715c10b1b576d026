"""Logs, rules and the committee's rulings to statuses, points and places."""
