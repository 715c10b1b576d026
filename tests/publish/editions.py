"""Results for the tests of publishing, and ways to read what was published."""

from datetime import timedelta
from html.parser import HTMLParser
from io import BytesIO

from pypdf import PdfReader

from robot.cabrillo.reader import read_log
from robot.cabrillo.writer import write_log
from robot.demo.invent import invent
from robot.publish.build import build_results
from robot.publish.results import Received
from robot.rules.edition import require_edition
from robot.rules.library import load_contest
from robot.scoring.score import score_edition

LONG_NAME = (
    "Harcerski Klub Łączności „Źdźbło” przy Zespole Szkół Ogólnokształcących "
    "i Technicznych w Bielsku-Białej im. Żeromskiego"
)

# SP5AAA loses a QSO in each way. SP9CHK sends a checklog, on frequencies that nobody else logs.
_QSOS = {
    "SP5AAA": [
        "3535 CW 1501 599 001 SP2BBB 599 001",
        "3720 PH 1512 59 002 SP2BBB 59 007",
        "3535 CW 1520 599 003 DL1CCC/P 599 001",
        "3535 CW 1530 599 004 SP9CHK 599 001",
        "7030 CW 1540 599 005 SP9CHK 599 002",
        "7030 CW 1550 599 006 SP7ZZZ 599 011",
        "7030 CW 1600 599 007 SP2BBB 599 003",
        "3720 PH 1610 59 008 SP9CHK 59 003",
    ],
    "SP2BBB": [
        "3535 CW 1501 599 001 SP5AAA 599 001",
        "3720 PH 1512 59 002 SP5AAA 59 002",
        "7030 CW 1555 599 003 SP7ZZZ 599 012",
    ],
    "DL1CCC/P": ["3535 CW 1520 599 001 SP5AAB 599 003"],
    "SP9CHK": [
        "3559 CW 1530 599 001 SP5AAA 599 004",
        "7034 CW 1540 599 002 SP5AAA 599 876",
        "3774 PH 1610 59 765 SP5AAA 59 008",
        "3559 CW 1620 599 004 SP1SEC 599 001",
    ],
}


def results_of(contest, year, texts, standing="final", rulings=None):
    edition = require_edition(load_contest(contest), year)
    logs = [read_log(text.encode(), edition.contest.expected) for text in texts]
    entries = score_edition(edition, logs, rulings)
    return build_results(edition, entries, edition.deadline + timedelta(minutes=1), standing)


def small(standing="final", *, year=2026, header=None, more_qsos=(), rulings=None):
    """Four logs of a contest that publishes them. `header` and `more_qsos` go into SP5AAA's."""
    texts = []
    for call, qsos in _QSOS.items():
        operator = "CHECKLOG" if call == "SP9CHK" else "SINGLE-OP"
        tags = {"CALLSIGN": call, "CATEGORY-OPERATOR": operator, "CATEGORY-MODE": "MIXED"}
        lines = [
            f"{khz} {mode} {year}-05-02 {time} {call} {rest}"
            for khz, mode, time, rest in (qso.split(maxsplit=3) for qso in qsos)
        ]
        if call == "SP5AAA":
            tags |= {"NAME": "Żaneta Próbna", **(header or {})}
            lines += more_qsos
        texts.append(write_log(tags, lines))
    return results_of("dzien-flagi", year, texts, standing, rulings)


def invented(contest, year=2026, stations=8, standing="final"):
    logs = invent(require_edition(load_contest(contest), year), stations, 14, seed=1)
    return results_of(contest, year, [log.text for log in logs], standing)


def received(results, closed=False):
    """The same edition before it had results."""
    logs = [(entry.callsign, entry.category, results.end) for entry in results.entries]
    about = results.contest, results.year, results.title, results.organiser, results.look
    return Received(*about, results.end + timedelta(hours=48), closed, logs)


def entry_of(results, call):
    return next(entry for entry in results.entries if entry.callsign == call)


def pdf_pages(pdf):
    return PdfReader(BytesIO(pdf)).pages


def pdf_text(pdf):
    return " ".join(word for page in pdf_pages(pdf) for word in page.extract_text().split())


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


class Page(HTMLParser):
    """An HTML file's words, tags and the addresses that it refers to."""

    def __init__(self, path):
        super().__init__()
        self._words, self.tags, self.links = [], [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(self._words)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self._words += data.split()
