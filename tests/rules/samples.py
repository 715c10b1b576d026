"""A small contest file to change, and logs to place in categories."""

from robot.cabrillo.reader import read_log
from robot.rules.library import load_file

SMALL = """\
title = "Zawody Świętojańskie"
organiser = "Klub Łączności"
date = "06-23"
start = "18:00"
minutes = 60
bands = ["80m"]
modes = ["CW"]

[logs]
deadline_hours = 24

[exchange]
tags = ["KL"]

[cross_check]
tolerance_minutes = 3

[points]
default = { CW = 1 }

[[categories]]
name = "OPEN"

[[categories]]
name = "CHECKLOG"
kind = "checklog"
"""


def load_text(folder, text):
    path = folder / "small.toml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_file(path)


def log_of(header, *, when="2026-05-02 1501", tag="", modes=("CW", "PH"), call="SP5ABC"):
    """`header` has its lines separated by `;`."""
    qsos = [f"QSO: 3700 {mode} {when} SP5ABC 599 001{tag} SP9XYZ 599 001" for mode in modes]
    lines = ["START-OF-LOG: 3.0", f"CALLSIGN: {call}", *header.split(";"), *qsos]
    return read_log("\n".join(lines).encode())
