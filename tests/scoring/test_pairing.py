"""Which lines are taken for one QSO."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.cabrillo.reader import read_log
from robot.demo.invent import invent
from robot.scoring.score import score_edition
from tests.scoring.editions import FLAGI, NRAU, WARSZAWSKIE, log_of, scored, statuses


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (["cw80 10 001 SP9BBB 009", "cw80 12 002 SP9BBB 004"], "NIL OK"),
        (["cw80 8 002 SP9BBB 004", "cw80 11 002 SP9BBB 004"], "NIL OK"),
        (["cw80 9 002 SP9BBB 004", "cw80 11 002 SP9BBB 004"], "OK DUPE"),
        (["cw80 10 001 SP9BBB 009", "cw80 30 002 SP9BBB 004"], "RPRT NIL"),
        (["cw80 10 002 SP9BBD 004", "cw80 30 002 SP9BBB 004"], "NO-LOG TIME"),
    ],
    ids=["fewest differences", "nearest time", "earliest", "pass 1 first", "pass 2 next"],
)
def test_the_best_of_two_lines_gets_the_only_answer(ours, expected):
    assert statuses(scored(FLAGI, SP5AAA=ours, SP9BBB=["cw80 10 004 SP5AAA 002"]))[0] == expected


def test_a_call_busted_into_another_entrants_is_traced_to_the_right_one():
    entries = scored(
        FLAGI,
        SP5AAA=["cw80 5 001 SP9BBD 004"],
        SP9BBB=["cw80 5 004 SP5AAA 001"],
        SP9BBD=["cw80 50 001 SP2CCC 001"],
    )
    assert statuses(entries) == ["CALL", "PARTNER", "NO-LOG"]
    assert entries["SP5AAA"].lines[0].other.station == "SP9BBB"


@pytest.mark.parametrize("elsewhere", ["cw40", "ph80"])
def test_a_qso_on_another_band_or_mode_is_pointed_out(elsewhere):
    entries = scored(FLAGI, SP5AAA=["cw80 5 001 SP9BBB 004"], SP9BBB=[f"{elsewhere} 5 4 SP5AAA 1"])
    [ours], [theirs] = entries["SP5AAA"].lines, entries["SP9BBB"].lines
    assert (ours.status, ours.clue, theirs.clue) == ("NIL", theirs, ours)


def test_two_logs_full_of_repeats_are_paired_line_by_line():
    ours, theirs = (
        [f"cw80 {n // 3} {n + 1} {call} {n + 1}" for n in range(300)] for call in ("SP9B", "SP5A")
    )
    lines = scored(FLAGI, SP5A=ours, SP9B=theirs)["SP5A"].lines
    assert [line.other.qso.sent.serial for line in lines] == list(range(1, 301))


def outcome(edition, logs):
    return [
        (entry.callsign, entry.place, entry.score, line.status, line.other and line.other.qso)
        for entry in score_edition(edition, logs)
        for line in entry.lines
    ]


CALLS = ["SP5AAA", "SP5AAB", "SP5ABB", "SQ5AAA"]
# So few calls, minutes and serials that most lines have rivals.
crowded_lines = st.builds(
    "cw80 {} {} {} {}".format,
    st.integers(0, 6),
    st.integers(1, 2),
    st.sampled_from([*CALLS, "SP5AAC"]),
    st.integers(1, 2),
)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(crowded_lines, max_size=6), min_size=4, max_size=4), st.data())
def test_pairs_are_mutual_and_do_not_depend_on_the_order_of_logs(lines, data):
    logs = [log_of(FLAGI, call, written) for call, written in zip(CALLS, lines, strict=True)]
    assert outcome(FLAGI, data.draw(st.permutations(logs))) == outcome(FLAGI, logs)
    for entry in score_edition(FLAGI, logs):
        assert all(line.other.other is line for line in entry.lines if line.other)


@pytest.mark.parametrize("edition", [FLAGI, WARSZAWSKIE, NRAU], ids=lambda e: e.contest.id)
def test_an_invented_contest_has_the_usual_faults_in_any_order(edition):
    invented = invent(edition, stations=60, qsos=50, seed=1)
    assert invented == invent(edition, stations=60, qsos=50, seed=1)
    logs = [read_log(log.text.encode(), edition.contest.expected) for log in invented]
    result = outcome(edition, logs)
    assert result == outcome(edition, Random(1).sample(logs, len(logs)))
    assert {row[3] for row in result} >= {"OK", "NIL", "NO-LOG", "CALL", "RPRT", "TIME", "DUPE"}
