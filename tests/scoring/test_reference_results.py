"""Results known from elsewhere, where they lie beside the checkout."""

import csv
import json
import re
from collections import Counter

import pytest

from robot.cabrillo.reader import read_log
from robot.rules.library import load_library
from robot.scoring.score import score_edition
from tests.cabrillo.samples import shared
from tests.scoring.editions import NRAU, edition_of


def score_folder(edition, folder):
    logs = [read_log(path.read_bytes(), edition.contest.expected) for path in folder.iterdir()]
    return {entry.callsign: entry for entry in score_edition(edition, logs)}


@pytest.mark.parametrize("contest", load_library().contests)
def test_example_edition(contest):
    folder = shared("examples", contest)
    expected = json.loads((folder / "expected.json").read_bytes())
    entries = score_folder(edition_of(contest, expected["year"]), folder / "logs")
    assert entries.keys() == {right["callsign"] for right in expected["entries"]}
    for right in expected["entries"]:
        entry = entries[right["callsign"]]
        lines = {line.qso.line: (line.status, line.points) for line in entry.lines}
        lines |= dict.fromkeys(entry.log.unread, ("FORMAT", 0))
        assert (entry.category.name, entry.place) == (right["category"], right["place"])
        assert {n: lines[n][0] for n in lines} == {q["line"]: q["status"] for q in right["qsos"]}
        if entry.category.kind != "checklog":
            assert [lines[q["line"]][1] for q in right["qsos"]] == [
                q["points"] for q in right["qsos"]
            ]
            assert entry.score == right["score"]


@pytest.fixture(scope="module")
def nrau():
    """Each entry, its lines beside the official points and remark, and its official score."""
    folder = shared("real", "nrau-baltic-2022-cw")
    with (folder / "official" / "results.csv").open(encoding="utf-8") as file:
        scores = {row["CALL"]: int(row["SCORE"]) for row in csv.DictReader(file)}
    compared = []
    for call, entry in score_folder(NRAU, folder / "logs").items():
        report = (folder / "official" / f"{call.lower()}.ubn").read_text("utf-8").splitlines()
        official = [row.split("\t") for row in report if row.startswith("QSO:")]
        lines = sorted(entry.lines, key=lambda line: line.qso.line)
        pairs = [(line, int(row[1]), row[2:]) for line, row in zip(lines, official, strict=True)]
        compared.append((entry, pairs, scores[call]))
    return compared


def test_nrau_qsos_get_the_official_points(nrau):
    lines = [pair for _, pairs, _ in nrau for pair in pairs]
    causes = Counter(
        (line.status, line.points, points, re.sub(r"\S*\d\S*|:.*|\+\w+", "", "".join(remark[:1])))
        for line, points, remark in lines
        if line.points != points
    )
    print(f"\n{len(lines) - causes.total()} of {len(lines)} QSOs agree. The others:")
    for (status, ours, theirs, remark), count in causes.most_common():
        print(f"{count:4} {status} {ours}, officially {theirs} {remark}")
    assert (len(nrau), len(lines)) == (166, 18_509)
    assert causes.total() <= 0.015 * len(lines)


def test_nrau_entrants_whose_points_agree_get_the_official_score(nrau):
    agreeing = [row for row in nrau if all(line.points == points for line, points, _ in row[1])]
    print(f"\n{len(agreeing)} of {len(nrau)} entrants have the official points on every QSO.")
    assert len(agreeing) > 50
    assert {e.callsign: e.score for e, _, _ in agreeing} == {e.callsign: s for e, _, s in agreeing}
