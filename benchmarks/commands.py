"""Commands that somebody sits and waits for, by the wall clock and with start-up."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from robot.demo.invent import invent
from robot.rules.edition import require_edition
from robot.rules.library import load_contest
from tests.support.club import CHECKOUT
from tests.support.logs import CONTEST, END


def run(scale: float) -> Iterator[tuple[str, str, str, bool]]:
    log = invent(require_edition(load_contest(CONTEST), END.year), 100, 200, seed=1)[0]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "log.cbr").write_text(log.text, encoding="utf-8")
        seconds = median(_timed("check", str(path)) for _ in range(9))
        work = f"`check` on a log of {log.text.count('QSO:')} QSOs (median of 9)"
        yield work, f"{seconds:.2f} s", "Under 0.5 s", seconds < 0.5
        seconds = _timed("demo", "--dir", folder)
        yield "`demo`", f"{seconds:.0f} s", "Under 60 s", seconds < 60


def _timed(*arguments: str) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "robot", *arguments]
    subprocess.run(command, cwd=CHECKOUT, check=True, capture_output=True)
    return time.perf_counter() - began
