"""Bands, modes and segments."""

from collections.abc import Iterator

from robot.bands import mode_name
from robot.findings import Finding, warning
from robot.rules.edition import Edition
from robot.scoring.model import Entry


def check_frequencies(entry: Entry, edition: Edition) -> Iterator[Finding]:
    contest, qsos = edition.contest, entry.log.qsos
    if lines := [qso.line for qso in qsos if not edition.has_band_and_mode(qso)]:
        modes = ", ".join(map(mode_name, contest.modes))
        yield warning("band-or-mode", lines, bands=", ".join(edition.bands), modes=modes)
    if outside := [q for q in qsos if edition.has_band_and_mode(q) and edition.outside_segment(q)]:
        first = outside[0]
        yield warning(
            "outside-enforced-segment" if contest.segments.enforced else "outside-segment",
            (qso.line for qso in outside),
            khz=first.khz,
            mode=mode_name(first.mode),
            segments=", ".join(f"{low}–{high}" for low, high in edition.segments_for(first)),
        )
