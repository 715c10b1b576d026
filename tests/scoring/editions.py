"""Small editions, written a QSO to a string."""

from datetime import timedelta

from robot.cabrillo.reader import read_log
from robot.rules.edition import edition_in
from robot.rules.library import load_contest
from robot.scoring.score import score_edition

CHANNELS = {"cw80": "3535 CW", "ph80": "3710 PH", "cw40": "7030 CW", "ph40": "7090 PH"}


def edition_of(name, year=2026, **sections):
    """A shipped contest, with some keys of some sections changed."""
    contest = load_contest(name)
    changed = {key: getattr(contest, key).model_copy(update=new) for key, new in sections.items()}
    return edition_in(contest.model_copy(update=changed), year)


FLAGI = edition_of("dzien-flagi")
STYCZNIOWE = edition_of("powstanie-styczniowe")
WARSZAWSKIE = edition_of("zawody-warszawskie")
NRAU = edition_of("nrau-baltic-cw", 2022)


def _line(edition, own, short):
    """`cw80 5 001 SP9BBB 004RW` is five minutes in; the reports are 599 or 59 unless `579:004`."""
    if short.split()[0].endswith(":"):
        return short
    channel, minute, *rest = short.removeprefix("X-").split()
    channel = CHANNELS.get(channel, channel.replace("_", " "))
    usual = "59" if channel.endswith("PH") else "599"
    *first, sent, call, received = rest  # a listener's line names the first station too
    sent, received = (e.replace(":", " ") if ":" in e else f"{usual} {e}" for e in (sent, received))
    when = edition.start + timedelta(minutes=int(minute))
    tag = "X-QSO" if short.startswith("X-") else "QSO"
    return f"{tag}: {channel} {when:%Y-%m-%d %H%M} {[*first, own][0]} {sent} {call} {received}"


def log_of(edition, call, lines):
    if not any(line.startswith("CATEGORY") for line in lines):
        lines = ["CATEGORY-MODE: MIXED", *lines]
    text = [f"CALLSIGN: {call}", *(_line(edition, call, line) for line in lines)]
    return read_log("\n".join(text).encode(), edition.contest.expected)


def scored(edition, rulings=None, **logs):
    """Entries by call. In a keyword, `_` stands for the `/` of a call."""
    read = [log_of(edition, call.replace("_", "/"), lines) for call, lines in logs.items()]
    return {entry.callsign: entry for entry in score_edition(edition, read, rulings)}


def statuses(entries):
    """Each log's statuses in time order, the logs in the order of their calls."""
    return [" ".join(line.status for line in entries[call].lines) for call in sorted(entries)]


def star(hub, others, tag=""):
    """Logs in which one station works each of the others once, a minute apart."""
    logs = {hub: []}
    for number, call in enumerate(others, 1):
        logs[hub].append(f"cw80 {number} {number:03}{tag} {call.replace('_', '/')} 001{tag}")
        logs[call] = [f"cw80 {number} 001{tag} {hub} {number:03}{tag}"]
    return logs
