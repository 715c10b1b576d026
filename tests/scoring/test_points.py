"""Points by tag, the move of a barred tag, the bonus word and multipliers."""

import pytest

from tests.scoring.editions import (
    FLAGI,
    NRAU,
    STYCZNIOWE,
    WARSZAWSKIE,
    edition_of,
    scored,
    star,
    statuses,
)


def two_qsos(edition, tag, *header):
    return scored(
        edition,
        SP5AAA=[*header, f"cw80 5 001{tag} SP9BBB 001", f"ph80 9 002{tag} SP9BBB 002"],
        SP9BBB=[f"cw80 5 001 SP5AAA 001{tag}", f"ph80 9 002 SP5AAA 002{tag}"],
    )


def points(entry):
    return [line.points for line in entry.lines]


@pytest.mark.parametrize(
    ("contest", "table"),
    [
        ("powstanie-styczniowe", {"PS": [30, 15], "WM": [10, 5], "": [2, 1]}),
        ("dzien-flagi", {"RW": [30, 15], "WM": [10, 5], "": [2, 1]}),
        ("zawody-warszawskie", {"RWM": [4, 2], "KKR": [2, 1]}),
        ("narodowe-sily-zbrojne", {"SZ": [30, 15], "WM": [10, 5], "": [2, 1]}),
        (
            "powstania-slaskie",
            {"PS": [30, 15], "PG": [15, 10], "RW": [15, 10], "WM": [10, 5], "": [4, 2]},
        ),
    ],
)
def test_points_go_by_the_correspondents_tag(contest, table):
    edition = edition_of(contest)
    assert {tag: points(two_qsos(edition, tag)["SP9BBB"]) for tag in table} == table


def test_a_single_operator_sending_ps_is_moved_and_worth_wm():
    entries = two_qsos(STYCZNIOWE, "PS", "CATEGORY-OPERATOR: SINGLE-OP")
    assert entries["SP5AAA"].category.name == "SINGLE-OP MIXED WM"
    assert points(entries["SP9BBB"]) == [10, 5]


def test_a_barred_tag_without_a_move_keeps_its_points():
    entries = two_qsos(FLAGI, "RW", "CATEGORY-OPERATOR: SINGLE-OP")
    assert entries["SP5AAA"].placement.tag_barred
    assert points(entries["SP9BBB"]) == [30, 15]


WORD = [f"SP{number}A{letter}" for number, letter in enumerate("KONSTYTUCJ")]


@pytest.mark.parametrize(
    ("others", "bonus"),
    [
        ([*WORD, "SQ1BA"], 10),
        ([*WORD, "SQ1BA_P"], 10),
        ([*WORD, "SQ1BA", *(call.replace("SP", "SO") for call in WORD), "SO1BA"], 10),
        (WORD, 0),
        ([*WORD, "SQ1BB_A"], 0),
        ([*WORD[:4], *WORD[5:], "SQ1BA"], 0),
        ([*WORD[:4], *WORD[5:], "SQ1BA", "SP6AT_P"], 0),
    ],
    ids=["spelt", "portable", "twice", "no A", "/A is no suffix", "one T", "one station's two Ts"],
)
def test_konstytucja(others, bonus):
    entry = scored(WARSZAWSKIE, **star("SP5HUB", others, "KKR"))["SP5HUB"]
    assert (entry.bonus, entry.score) == (bonus, 2 * len(others) + bonus)


def test_a_lost_qso_gives_no_letter():
    logs = star("SP5HUB", [*WORD, "SQ1BA"], "KKR") | {"SQ1BA": ["cw80 11 001KKR SP5HUB 099KKR"]}
    assert scored(WARSZAWSKIE, **logs)["SP5HUB"].bonus == 0


def test_only_the_one_who_miscopied_loses_and_a_miscopied_county_is_no_multiplier():
    entries = scored(
        NRAU,
        ES1AAA=["cw80 5 001TL OH2BBB 009UU", "cw40 9 002TL OH2BBB 002UV"],
        OH2BBB=["cw80 5 001UU ES1AAA 001TL", "cw40 9 002UU ES1AAA 002TL"],
    )
    assert statuses(entries) == ["RPRT RPRT", "OK OK"]
    totals = {call: (e.points, e.multipliers, e.score) for call, e in entries.items()}
    assert totals == {"ES1AAA": (2, 1, 2), "OH2BBB": (4, 2, 8)}


@pytest.mark.parametrize(("lines", "score"), [(9, 0), (10, 1)])
def test_a_station_without_a_log_counts_if_enough_lines_have_it(lines, score):
    logs = {f"ES{n}AAA": [f"cw80 {n} 001TL OH2BBB {n + 1}UU"] for n in range(lines)}
    assert {entry.score for entry in scored(NRAU, **logs).values()} == {score}


@pytest.mark.parametrize(
    ("of", "per", "count"),
    [("tag", [], 1), ("tag", ["band"], 2), ("call", [], 4), ("prefix", [], 3)],
)
def test_multipliers(of, per, count):
    logs = star("ES1AAA", ["OH2BBB", "OH2CCC_P", "OH3DDD", "SM_OH2EEE"], "UU")
    logs["ES1AAA"].append("cw40 9 005UU OH2BBB 002UU")
    logs["OH2BBB"].append("cw40 9 002UU ES1AAA 005UU")
    edition = edition_of("nrau-baltic-cw", 2022, multipliers={"of": of, "per": per})
    entry = scored(edition, **logs)["ES1AAA"]
    assert (entry.multipliers, entry.score) == (count, 10 * count)
