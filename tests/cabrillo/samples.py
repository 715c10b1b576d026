"""The log that the fixtures spell in their different ways."""

from pathlib import Path

import pytest

from robot.cabrillo.log import Expected
from robot.cabrillo.reader import read_log
from robot.times import iso_minute

LOGS = Path(__file__).parents[1] / "fixtures" / "logs"
CLEAN = (LOGS / "clean.cbr").read_bytes()
TAGS = Expected(tags=frozenset({"RW", "WM"}))
COUNTIES = Expected(tag_length=3)

NAME = "Żaneta Źdźbło-Śląska"
QSOS = [
    "80m CW 2026-05-02T15:01Z SP5ABC | 599 001 RW | SP9XYZ | 599 062",
    "80m PH 2026-05-02T15:10Z SP5ABC | 59 002 RW | SQ5WAW | 59 004 WM",
    "40m CW 2026-05-02T16:20Z SP5ABC | 599 003 RW | SN0KLB | 599 110 RW",
]


def sides(qso):
    return f"{qso.own} | {qso.sent} | {qso.call} | {qso.received}"


def qsos_of(log):
    in_time_order = sorted(log.qsos, key=lambda qso: qso.minute)
    return [f"{q.band} {q.mode} {iso_minute(q.minute)} {sides(q)}" for q in in_time_order]


def codes_of(log):
    return {finding.code for finding in log.findings}


def log_with(*lines, expected=TAGS):
    """The first of the lines is line 3."""
    text = "\n".join(["START-OF-LOG: 3.0", "CALLSIGN: SP5ABC", *lines, "END-OF-LOG:"])
    return read_log(text.encode(), expected)


def shared(*parts):
    """Material that may lie beside the checkout, and is not ours to copy into it."""
    folder = Path(__file__).parents[3].joinpath("shared", *parts)
    if not folder.is_dir():
        pytest.skip(f"../shared/{'/'.join(parts)} is not here; it is not part of the project")
    return folder
