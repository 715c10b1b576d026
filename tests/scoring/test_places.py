"""Places, minimums, diplomas and plaques."""

import pytest

from tests.scoring.editions import FLAGI, STYCZNIOWE, WARSZAWSKIE, scored, star

BOTH = ("winner", "participant")


def awards(entries):
    return {call: (entry.place, entry.diplomas) for call, entry in entries.items()}


def unconfirmed(count, tag=""):
    return [f"cw80 {n} {n + 1}{tag} DL{n}XX 001{tag}" for n in range(count)]


def test_equal_scores_share_a_place_and_a_checklog_has_none():
    logs = star("SP5HUB", ["SP1A", "SP2B"]) | {"SP3C": unconfirmed(1)}
    logs["SP5HUB"].append("CATEGORY: CHECKLOG")
    assert awards(scored(FLAGI, **logs)) == {
        "SP1A": (1, BOTH),
        "SP2B": (1, BOTH),
        "SP3C": (3, ("participant",)),
        "SP5HUB": (None, ("participant",)),
    }


def test_first_place_with_no_points_wins_nothing():
    assert awards(scored(FLAGI, SP1A=unconfirmed(1))) == {"SP1A": (1, ("participant",))}


def test_a_short_log_has_no_place_and_still_confirms():
    entries = scored(STYCZNIOWE, **star("SP5HUB", [f"SP{n}A" for n in range(5)]))
    assert (awards(entries)["SP5HUB"], entries["SP5HUB"].score) == ((1, BOTH), 10)
    assert awards(entries)["SP1A"] == (None, ())
    assert entries["SP1A"].category.name == "SINGLE-OP MIXED"


@pytest.mark.parametrize(
    ("fifth", "place"),
    [
        ("cw80 50 005 DL1XX 001", 1),
        ("cw80 120 005 DL1XX 001", None),
        ("cw80 50 005 SP1A 002", None),
        ("QSO: 3535 CW 2026-01-22", None),
    ],
    ids=["NO-LOG", "QRT", "DUPE", "FORMAT"],
)
def test_what_counts_toward_the_minimum(fifth, place):
    logs = star("SP5HUB", [f"SP{n}A" for n in range(4)])
    logs["SP5HUB"].append(fifth)
    assert scored(STYCZNIOWE, **logs)["SP5HUB"].place == place


def test_a_participants_diploma_may_need_more_qsos_than_a_place():
    entries = scored(WARSZAWSKIE, SP1A=unconfirmed(9, "KKR"), SP2B=unconfirmed(10, "KKR"))
    assert awards(entries) == {"SP1A": (1, ()), "SP2B": (1, ("participant",))}


@pytest.mark.parametrize(("placed", "plaques"), [(9, set()), (10, {"SP0A", "SP1A", "SP2A"})])
def test_plaques_need_ten_placed_in_the_category(placed, plaques):
    logs = {f"SP{n}A": unconfirmed(5, "KKR") for n in range(placed)}
    logs["SQ1SHORT"] = unconfirmed(4, "KKR")
    for call, lines in star("SP0A", ["SP1A", "SP2A"], "KKR").items():
        logs[call] += lines
    assert {call for call, entry in scored(WARSZAWSKIE, **logs).items() if entry.plaque} == plaques
