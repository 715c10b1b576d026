"""Each way of writing a log gives the clean log's QSOs, and says what was read leniently."""

import pytest

from robot.cabrillo.reader import read_log
from tests.cabrillo.samples import LOGS, NAME, QSOS, TAGS, codes_of, qsos_of

# A fixture that is not listed here has no finding.
FINDINGS = {
    "encoding/utf-16": {"encoding"},
    "encoding/utf-16-be-no-bom": {"encoding"},
    "encoding/windows-1250": {"encoding"},
    "encoding/iso-8859-2": {"encoding"},
    "encoding/cp852": {"encoding"},
    "layout/text-before": {"ignored-text"},
    "layout/text-after": {"ignored-text"},
    "layout/no-end": {"no-end"},
    "layout/no-end-then-greeting": {"no-end", "ignored-text"},
    "layout/wrapped": {"read-wrapped"},
    "layout/wrapped-mid-word": {"read-wrapped"},
    "layout/wrapped-mid-number": {"read-wrapped"},
    "layout/no-line-breaks": {"no-line-breaks"},
    "layout/no-qso-prefix": {"read-no-prefix"},
    "layout/lost-line-break": {"read-no-prefix"},
    "layout/qso-after-end": {"read-after-end"},
    "header/no-start": {"no-start"},
    "header/no-callsign": {"callsign-from-qsos"},
    "frequency/band-in-mhz": {"read-frequency"},
    "frequency/band-in-metres": {"read-frequency"},
    "frequency/hertz": {"read-frequency"},
    "frequency/khz-with-decimals": {"read-frequency"},
    "frequency/mhz-with-comma": {"read-frequency"},
    "mode/ssb": {"read-mode"},
    "mode/lsb": {"read-mode"},
    "mode/cw-r": {"read-mode"},
    "date/slashes": {"read-date"},
    "date/digits-only": {"read-date"},
    "date/day-first": {"read-date"},
    "date/month-name": {"read-date"},
    "time/colon": {"read-time"},
    "time/seconds": {"read-time"},
    "exchange/all-joined": {"read-exchange"},
    "exchange/5nn": {"read-exchange"},
    "exchange/letter-o": {"read-exchange"},
    "exchange/tag-run-into-call": {"read-exchange"},
    "exchange/tag-after-stroke": {"read-exchange"},
    "exchange/report-twice": {"read-exchange"},
    "exchange/serial-twice": {"read-exchange"},
    "exchange/empty-serial-field": {"read-exchange"},
    "exchange/points-column": {"read-exchange"},
    "call/slashed-zero": {"read-zero"},
    "call/slashed-zero-in-windows-1252": {"read-zero", "encoding"},
}
# The few that say something else than the clean log: what it has, and what they have.
DIFFERENCES = {
    "call/portable": ("SP9XYZ", "SP9XYZ/P"),
    "call/district": ("SP9XYZ", "SP9XYZ/5"),
    "call/abroad": ("SP9XYZ", "DL/SP9XYZ"),
    "exchange/tag-on-some-lines": ("002 RW", "002"),
}
FOUND = {path.relative_to(LOGS).with_suffix("").as_posix() for path in LOGS.rglob("*.cbr")}
SPELLINGS = sorted({name for name in FOUND if not name.startswith("not-a-log")} | {*FINDINGS})


def read(name):
    return read_log((LOGS / f"{name}.cbr").read_bytes(), TAGS)


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling(name):
    log = read(name)
    assert qsos_of(log) == [qso.replace(*DIFFERENCES.get(name, ("", ""))) for qso in QSOS]
    assert (log.callsign, log.name) == ("SP5ABC", NAME)
    assert log.header["EMAIL"] == "sp5abc@example.org"
    assert codes_of(log) == FINDINGS.get(name, set())


@pytest.mark.parametrize(
    ("name", "khz"),
    [
        ("band-edge", [None, None, None]),
        ("band-in-mhz", [None, None, None]),
        ("band-in-metres", [None, None, None]),
        ("mhz-with-comma", [3535, 3710, 7030]),
        ("khz-with-decimals", [3535.2, 3710, 7030.55]),
        ("hertz", [3535, 3710, 7030]),
    ],
)
def test_a_band_alone_is_not_taken_for_a_frequency(name, khz):
    assert [qso.khz for qso in read(f"frequency/{name}").qsos] == khz


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("layout/cr", [7, 8, 9]),
        ("layout/cr-cr-lf", [7, 8, 9]),
        ("layout/blank-lines", [19, 22, 25]),
        ("layout/wrapped", [7, 9, 11]),
    ],
)
def test_lines_are_numbered_from_one(name, lines):
    assert [qso.line for qso in read(name).qsos] == lines


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("adif.adi", "adif"),
        ("edi.edi", "edi"),
        ("word.docx", "word"),
        ("word-97.doc", "word"),
        ("excel.xlsx", "excel"),
        ("excel-97.xls", "excel"),
        ("pdf.pdf", "pdf"),
        ("rtf.rtf", "rtf"),
        ("picture.png", "picture"),
        ("empty.cbr", "empty"),
        ("letter.txt", "text"),
    ],
)
def test_what_is_not_a_log_is_named(name, kind):
    [finding] = read_log((LOGS / "not-a-log" / name).read_bytes()).findings
    assert (finding.code, finding.severity) == ("not-a-log", "error")
    assert finding.values == {"kind": kind}


def test_a_header_alone_is_refused():
    log = read("not-a-log/no-qso-lines")
    assert [(finding.code, finding.severity) for finding in log.findings] == [("no-qsos", "error")]
    assert log.callsign == "SP5ABC"
