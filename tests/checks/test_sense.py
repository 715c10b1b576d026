"""What a readable log is warned of: the Clock and Sense kinds."""

from datetime import UTC, datetime

import pytest

from robot.checks.verdict import judge_log
from robot.language import LANGUAGES, load_language
from robot.limits import DEFAULT_LIMITS
from robot.rules.library import load_library
from tests.support.logs import cabrillo, simple_qsos

CONTESTS = list(load_library().contests.values())
CLEAN = simple_qsos("SP5AAA", 4)
ALL = (5, 6, 7, 8)


def changed(at, old, new, qsos=CLEAN):
    assert old in qsos[at]
    return [qso.replace(old, new) if n == at else qso for n, qso in enumerate(qsos)]


def everywhere(old, new, qsos=CLEAN):
    return [qso.replace(old, new) for qso in qsos]


def judge(qsos, **header):
    data = cabrillo("SP5AAA", qsos, **header)
    return judge_log(data, CONTESTS, DEFAULT_LIMITS, datetime(2024, 5, 2, 20, tzinfo=UTC))


TAGGED = simple_qsos("SP5AAA", 4, tag="WM")
WM = {"CATEGORY": "SINGLE-OP MIXED WM"}
THIRD_OF_MAY = [f"{qso}KKR" for qso in simple_qsos("SP5AAA", 10, "2024-05-03", tag="RWM")]
CASES = {
    "local-time": (everywhere(" 150", " 180"), {}, ALL),
    "clock-ahead": (everywhere(" 150", " 210"), {}, ALL),
    "clock-behind": (everywhere(" 150", " 130"), {}, ALL),
    "wrong-date": (everywhere("2024-05-02", "2024-02-05"), {}, ALL),
    "outside-period": (changed(3, "1504", "1700"), {}, (8,)),
    "serial-gap": (changed(3, "004", "006"), {}, (8,)),
    "serial-restart": (changed(3, "004", "001"), {}, (8,)),
    "sent-missing": (changed(3, " 599 004", ""), {}, (8,)),
    "sent-tag-missing": (changed(1, "WM", "", TAGGED), WM, (6,)),
    "sent-tag-varies": (changed(1, "WM", "RW", TAGGED), WM, (6,)),
    "sent-code-missing": (
        everywhere("RWM", "", THIRD_OF_MAY),
        {"CATEGORY": "C"},
        tuple(range(5, 15)),
    ),
    "odd-code": (changed(0, "KKR", "KR", THIRD_OF_MAY), {"CATEGORY": "F"}, (5,)),
    "received-missing": (changed(0, "SP9AA 599 001", "SP9AA 599"), {}, (5,)),
    "unknown-tag": (changed(0, "SP9AA 599 001", "SP9AA 599 001XY"), {}, (5,)),
    "impossible-call": (changed(1, "SP9AB", "SPOAB"), {}, (6,)),
    "other-own-call": (changed(1, "SP5AAA", "SP5AAA/P"), {}, (6,)),
    "own-call": (changed(1, "SP9AB", "SP5AAA"), {}, (6,)),
    "dupe": (changed(1, "SP9AB", "SP9AA"), {}, (6,)),
    "band-or-mode": (changed(2, "3535", "14020"), {}, (7,)),
    "outside-segment": (changed(2, "3535", "3510"), {}, (7,)),
    "mode-outside-category": (CLEAN, {"CATEGORY": "MIXED-OP SSB"}, ALL),
    "category-unknown": (CLEAN, {"CATEGORY": "ROVER"}, ()),
    "category-by-tag": (TAGGED, {}, ()),
    "tag-barred": (everywhere("WM", "RW", TAGGED), {}, ()),
    "too-few-qsos": (THIRD_OF_MAY[:4], {"CATEGORY": "F"}, ()),
    "too-few-for-diploma": (THIRD_OF_MAY[:9], {"CATEGORY": "F"}, ()),
    "claimed-score": (CLEAN, {"CLAIMED_SCORE": "80"}, ()),
    "no-name": (CLEAN, {"NAME": ""}, ()),
}


def test_a_clean_log_has_no_findings():
    assert judge(CLEAN, CLAIMED_SCORE="8").findings == []


@pytest.mark.parametrize("code", CASES)
def test_a_mistake_is_one_finding_with_its_lines_and_a_sentence(code):
    qsos, header, lines = CASES[code]
    verdict = judge(qsos, **header)
    assert verdict.accepted
    assert [(finding.code, finding.lines) for finding in verdict.findings] == [(code, lines)]
    assert len({load_language(name).finding(verdict.findings[0]) for name in LANGUAGES}) == 2


def test_a_shifted_clock_is_named_and_never_corrected():
    verdict = judge(everywhere(" 150", " 180"))
    assert verdict.findings[0].values["hours"] == 2
    assert verdict.entry.score == 0
