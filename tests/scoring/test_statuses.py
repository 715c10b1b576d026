"""Each status, and which of two comes first."""

import pytest

from robot.scoring.claimed import claim
from tests.scoring.editions import FLAGI, NRAU, STYCZNIOWE, edition_of, log_of, scored, statuses


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("cw80 5 001 SP9BBB 004", "cw80 5 004 SP5AAA 001", ["OK", "OK"]),
        ("cw80 5 1 SP9BBB 0004", "cw80 8 004 SP5AAA 001", ["OK", "OK"]),
        ("cw80 5 001 SP9BBB 004", "cw80 9 004 SP5AAA 001", ["TIME", "TIME"]),
        ("cw80 5 001 SP9BBB 007", "cw80 9 004 SP5AAA 001", ["TIME", "TIME"]),
        ("cw80 5 001 SP9BBB 007", "cw80 9 004 SP5AAA 002", ["NIL", "NIL"]),
        ("cw80 -1 001 SP9BBB 004", "cw80 0 004 SP5AAA 001", ["QRT", "OK"]),
        ("cw80 120 001 SP9BBB 004", "cw80 119 004 SP5AAA 001", ["QRT", "OK"]),
        ("14020_CW 5 001 SP9BBB 004", "14020_CW 5 004 SP5AAA 001", ["BAND", "BAND"]),
        ("3580_RY 5 001 SP9BBB 004", "3580_RY 5 004 SP5AAA 001", ["BAND", "BAND"]),
        ("3505_CW 5 001 SP9BBB 004", "cw80 5 004 SP5AAA 001", ["OK", "OK"]),
        ("cw40 5 001 SP9BBB 004", "cw80 5 004 SP5AAA 001", ["NIL", "NIL"]),
        ("cw80 5 001 SP5AAA 001", "cw80 5 004 SP2CCC 001", ["OWN", "NO-LOG"]),
        ("cw80 5 001 SP9BBB 005", "cw80 5 004 SP5AAA 001", ["RPRT", "PARTNER"]),
        ("cw80 5 001 SP9BBB 579:004", "cw80 5 004 SP5AAA 001", ["RPRT", "PARTNER"]),
        ("cw80 5 001 SP9BBB 004", "cw80 5 004WM SP5AAA 001", ["RPRT", "PARTNER"]),
        ("cw80 5 001 SP9BBB 005", "cw80 5 004 SP5AAA 002", ["RPRT", "RPRT"]),
        ("ph80 5 001 SP9BBB 599:004", "ph80 5 004 SP5AAA 001", ["OK", "OK"]),
        ("cw80 5 001 SP9BBD 004", "cw80 5 004 SP5AAA 001", ["CALL", "PARTNER"]),
        ("cw80 5 001 SP9BBB/P 004", "cw80 5 004 SP5AAA 001", ["CALL", "PARTNER"]),
        ("cw80 5 001 DL1XY 004", "cw80 5 004 SP5AAA 001", ["CALL", "PARTNER"]),
        ("cw80 5 001 SP9BDD 005", "cw80 5 004 SP5AAA 001", ["CALL", "PARTNER"]),
        ("cw80 5 001 SP9DDD 005", "cw80 5 004 SP5AAA 001", ["NO-LOG", "NIL"]),
        ("cw80 5 001 SP9BBD 005", "cw80 5 004 SP5AAA 002", ["NO-LOG", "NIL"]),
        ("cw80 5 001 SP9BBD 004", "cw80 9 004 SP5AAA 001", ["NO-LOG", "NIL"]),
        ("cw80 5 001 SP9BBB 004", "X-cw80 5 004 SP5AAA 001", ["OK", ""]),
    ],
)
def test_one_qso(ours, theirs, expected):
    entries = scored(FLAGI, SP5AAA=[ours], SP9BBB=[theirs])
    assert statuses(entries) == expected
    assert [entries[call].score > 0 for call in sorted(entries)] == [s == "OK" for s in expected]


def test_an_unreadable_line_confirms_nothing():
    bad = "QSO: 3535 CW 2026-05-02 1565 SP5AAA 599 001 SP9BBB 599 004"
    entries = scored(FLAGI, SP5AAA=[bad], SP9BBB=["cw80 5 004 SP5AAA 001"])
    assert (statuses(entries), list(entries["SP5AAA"].log.unread)) == (["", "NIL"], [3])


def test_a_mode_outside_the_category_costs_only_the_entrant():
    ours = ["CATEGORY: MIXED-OP CW", "ph80 5 001 SP9BBB 004"]
    entries = scored(FLAGI, SP5AAA=ours, SP9BBB=["ph80 5 004 SP5AAA 001"])
    assert statuses(entries) == ["CATEGORY", "OK"]


def test_a_dupe_is_per_band_and_mode_and_names_the_qso_that_counted():
    channels = list(enumerate(["cw80", "ph80", "cw40", "ph40", "cw80"], 1))
    entries = scored(
        FLAGI,
        SP5AAA=[f"{channel} {n}0 00{n} SP9BBB 00{n}" for n, channel in reversed(channels)],
        SP9BBB=[f"{channel} {n}0 00{n} SP5AAA 00{n}" for n, channel in channels],
    )
    assert statuses(entries) == ["OK OK OK OK DUPE"] * 2
    assert entries["SP5AAA"].lines[-1].clue is entries["SP5AAA"].lines[0]


def test_a_repeat_of_a_failed_qso_is_no_dupe():
    entries = scored(
        FLAGI,
        SP5AAA=["cw80 5 001 SP9BBB 009", "cw80 20 002 SP9BBB 002"],
        SP9BBB=["cw80 5 001 SP5AAA 001", "cw80 20 002 SP5AAA 002"],
    )
    assert statuses(entries) == ["RPRT OK", "PARTNER OK"]


def test_a_contest_may_allow_one_qso_a_mode():
    entries = scored(
        edition_of("dzien-flagi", cross_check={"once_per": ["mode"]}),
        SP5AAA=["cw80 5 001 SP9BBB 001", "cw40 9 002 SP9BBB 002"],
        SP9BBB=["cw80 5 001 SP5AAA 001", "cw40 9 002 SP5AAA 002"],
    )
    assert statuses(entries) == ["OK DUPE"] * 2


@pytest.mark.parametrize(
    ("edition", "operator", "status"),
    [(FLAGI, "SINGLE-OP", "OWN"), (FLAGI, "MULTI-OP", "OK"), (STYCZNIOWE, "SINGLE-OP", "OK")],
)
def test_another_call_of_the_same_owner(edition, operator, status):
    ours = [f"CATEGORY-OPERATOR: {operator}", "OPERATORS: SP9BBB", "cw80 5 001 SP9BBB 004"]
    assert statuses(scored(edition, SN5A=ours, SP9BBB=["cw80 5 004 SN5A 001"])) == [status] * 2


@pytest.mark.parametrize(("khz", "status"), [(3509, "BAND"), (3510, "OK"), (3500, "OK")])
def test_an_enforced_segment(khz, status):
    entries = scored(
        NRAU, ES1AAA=[f"{khz}_CW 5 001TL OH2BBB 004UU"], OH2BBB=["cw80 5 004UU ES1AAA 001TL"]
    )
    assert statuses(entries) == [status, "OK"]


def test_a_claim_takes_every_qso_as_confirmed():
    lines = ["cw80 5 001 SP9BBB 004RW", "cw80 6 002 SP9BBB 005RW", "ph80 7 003 SP9BBB 006RW"]
    entry = claim(log_of(FLAGI, "SP5AAA", [*lines, "cw40 120 004 SP2CCC 001"]), FLAGI)
    assert ([line.status for line in entry.lines], entry.score) == (["OK", "DUPE", "OK", "QRT"], 45)
