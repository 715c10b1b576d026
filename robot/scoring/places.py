"""Places, diplomas and plaques."""

from collections.abc import Iterable

from robot.rules.contest import Contest
from robot.scoring.model import Entry


def shared_places(scores: Iterable[float]) -> dict[float, int]:
    """Equal scores share a place: 1, 1, 3."""
    places: dict[float, int] = {}
    for place, score in enumerate(sorted(scores, reverse=True), 1):
        places.setdefault(score, place)
    return places


def rank(entries: list[Entry], contest: Contest) -> list[Entry]:
    """Awards places and diplomas, and gives the entries in the order of the results."""
    rules = contest.results
    ordered = []
    for category in contest.categories:
        members = [entry for entry in entries if entry.category.name == category.name]
        eligible = [e for e in members if not e.disqualified and e.qso_count >= rules.min_qsos]
        places = shared_places(entry.score for entry in eligible)
        for entry in eligible:
            if category.kind != "checklog":
                entry.place = places[entry.score]
                entry.plaque = (
                    entry.place <= rules.plaque_places and len(eligible) >= rules.plaque_min_entries
                )
            if rules.winner_diploma and entry.place == 1 and entry.score > 0:
                entry.diplomas += ("winner",)
            if entry.qso_count >= rules.participant_min_qsos:
                entry.diplomas += ("participant",)
        ordered += sorted(members, key=lambda e: (e.place is None, e.place, e.callsign))
    return ordered
