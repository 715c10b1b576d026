"""Logs as entrants really sent them, where they lie beside the checkout."""

import re

from robot.cabrillo.log import ANY_EXCHANGE
from robot.cabrillo.reader import read_log
from robot.findings import errors
from robot.rules.library import load_contest
from tests.cabrillo.samples import shared


def test_real_logs_are_read():
    folders = {
        shared("real", "nrau-baltic-2022-cw", "logs"): load_contest("nrau-baltic-cw").expected,
        shared("real", "yo-rro-2024"): ANY_EXCHANGE,
    }
    logs = read = written = 0
    for folder, expected in folders.items():
        for path in folder.iterdir():
            data = path.read_bytes()
            log = read_log(data, expected)
            lines = {n for n, line in enumerate(data.splitlines(), 1) if re.match(b"QSO:", line)}
            unread = lines - {qso.line for qso in log.qsos}
            assert unread <= {n for finding in log.findings for n in finding.lines}, path.name
            assert not errors(log.findings), path.name
            logs, written, read = logs + 1, written + len(lines), read + len(lines - unread)
    assert logs == 209
    assert read >= 0.995 * written > 20_000
