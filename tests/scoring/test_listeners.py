"""A listener's line is checked against both stations' logs."""

import pytest

from tests.scoring.editions import WARSZAWSKIE, scored, star, statuses

LISTENER = "SP5-25-0123"
STATIONS = {"SP5AAA": ["cw80 5 01RWM SP9BBB 04KKR"], "SP9BBB": ["cw80 6 04KKR SP5AAA 01RWM"]}


def heard(lines, stations=STATIONS):
    entry = scored(WARSZAWSKIE, **stations, **{LISTENER: lines})[LISTENER]
    return [(line.status, line.points) for line in entry.lines]


@pytest.mark.parametrize(
    ("line", "status", "points"),
    [
        ("cw80 5 SP5AAA 01RWM SP9BBB 04KKR", "OK", 4),
        ("cw80 8 SP9BBB 04KKR SP5AAA 01RWM", "OK", 2),
        ("cw80 9 SP5AAA 01RWM SP9BBB 04KKR", "TIME", 0),
        ("cw80 5 SP5AAA 02RWM SP9BBB 04KKR", "RPRT", 0),
        ("cw80 5 SP5AAA 01RWM SP9BBB 04KKS", "RPRT", 0),
        ("ph80 5 SP5AAA 01RWM SP9BBB 04KKR", "NIL", 0),
        ("cw80 5 SP5AAA 01RWM SP2CCC 04KKR", "NO-LOG", 0),
        ("cw80 -1 SP5AAA 01RWM SP9BBB 04KKR", "QRT", 0),
    ],
)
def test_one_line(line, status, points):
    assert heard([line]) == [(status, points)]


def test_both_logs_must_hold_the_qso():
    stations = STATIONS | {"SP9BBB": ["cw80 6 04KKR SP2CCC 07FGD"]}
    assert heard(["cw80 5 SP5AAA 01RWM SP9BBB 04KKR"], stations) == [("NIL", 0)]


def test_a_call_counts_in_two_lines():
    others = ["SP1A", "SP2A", "SP3A", "SP4A"]
    lines = [f"cw80 {n} SP{n}A 001KKR SP5HUB 00{n}KKR" for n in (1, 2, 3, 4)]
    lines[0] = lines[0].replace("001KKR", "009KKR", 1)  # a lost line does not use the call up
    result = heard(lines, star("SP5HUB", others, "KKR"))
    assert [status for status, _ in result] == ["RPRT", "OK", "OK", "DUPE"]


def test_the_same_line_twice_is_a_dupe():
    assert heard(["cw80 5 SP5AAA 01RWM SP9BBB 04KKR"] * 2) == [("OK", 4), ("DUPE", 0)]


def test_a_listener_confirms_nobody():
    entries = scored(
        WARSZAWSKIE,
        SP5AAA=STATIONS["SP5AAA"],
        SP9BBB=["CATEGORY: G", "cw80 5 SP9BBB 04KKR SP5AAA 01RWM"],
    )
    assert statuses(entries) == ["NO-LOG", "NO-LOG"]
