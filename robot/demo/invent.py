"""Invented contests, with the mistakes that real ones have. A seed always gives the same logs."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import itemgetter
from random import Random
from string import ascii_uppercase

from robot.bands import BANDS
from robot.cabrillo.writer import write_log
from robot.demo.stations import Station, invent_stations
from robot.rules.edition import Edition
from robot.times import from_minute

# How often each mistake is made, as a share of QSOs.
_MISCOPIED = 0.015
_NOT_LOGGED = 0.01
_REPEATED = 0.01
_TOO_LATE = 0.004
_STATIONS_TO_AN_ABSENT_ONE = 12
_TRIES = 20

Channel = tuple[str, str]  # band and mode
Contact = tuple[int, int, int, Channel]  # minute, the two stations' numbers, where


@dataclass(frozen=True)
class InventedLog:
    callsign: str
    name: str
    address: str
    text: str


def invent(
    edition: Edition,
    stations: int,
    qsos: int,
    seed: int,
    *,
    busted: float = 0.02,
    hub: bool = False,
) -> list[InventedLog]:
    """`stations` logs of about `qsos` lines, or as many as so few stations can make.

    `busted` is the share of lines with a miscopied call. With `hub`, everybody works the first.
    """
    random = Random(seed)
    field = invent_stations(
        edition.contest, stations + 1 + stations // _STATIONS_TO_AN_ABSENT_ONE, random
    )
    contacts = _contacts(edition, field, qsos, hub, random)
    lines = _log_contacts(edition, field, contacts, busted, hub, random)
    return [
        InventedLog(s.callsign, s.name, s.address, write_log(s.header, logged))
        for s, logged in zip(field[:stations], lines, strict=False)
    ]


def _channels(edition: Edition) -> list[Channel]:
    return [(band, mode) for band in edition.bands for mode in edition.contest.modes]


def _contacts(
    edition: Edition, field: list[Station], qsos: int, hub: bool, random: Random
) -> list[Contact]:
    """Who worked whom, when and where, in time order."""
    period, chance = edition.period, random.random
    channels = _channels(edition)
    usable = {
        mode: [c for c in channels if mode in (None, c[1])] for mode in {s.mode for s in field}
    }
    contacts: list[Contact] = []
    worked: set[tuple[int, int, Channel]] = set()

    def work(a: int, b: int) -> bool:
        choices = usable[field[a].mode or field[b].mode]
        channel = choices[int(chance() * len(choices))]
        key = (a, b, channel) if a < b else (b, a, channel)
        if a == b or key in worked or field[b].mode not in (None, channel[1]):
            return False
        worked.add(key)
        minute = period.stop if chance() < _TOO_LATE else period.start + int(chance() * len(period))
        contacts.append((minute, a, b, channel))
        if chance() < _REPEATED and minute + 10 < period.stop:
            contacts.append((random.randrange(minute + 10, period.stop), a, b, channel))
        return True

    for a in range(len(field)):
        if hub:
            work(a, 0)
        # Half of a station's QSOs are those in which others call it.
        for _ in range(round(qsos / 2 * random.uniform(0.6, 1.4))):
            for _ in range(_TRIES):
                if work(a, int(chance() * len(field))):
                    break
    contacts.sort(key=itemgetter(0))
    return contacts


def _log_contacts(
    edition: Edition,
    field: list[Station],
    contacts: list[Contact],
    busted: float,
    hub: bool,
    random: Random,
) -> list[list[str]]:
    """Each station's QSO lines, as its operator would have typed them."""
    chance, contest = random.random, edition.contest
    minutes = range(edition.period.start - 60, edition.period.stop + 60)
    clock = {minute: f"{from_minute(minute):%Y-%m-%d %H%M}" for minute in minutes}
    dial = {channel: _frequencies(edition, *channel) for channel in _channels(edition)}
    lines: list[list[str]] = [[] for _ in field]
    serials = [0] * len(field)
    for minute, a, b, channel in contacts:
        khz = dial[channel][int(chance() * len(dial[channel]))]
        mode, rst = channel[1], "59 " if channel[1] in ("PH", "FM") else "599"
        serials[a] += 1
        serials[b] += 1
        for us, them in ((a, b), (b, a)):
            own, other = field[us], field[them]
            call, serial, tag = other.callsign, serials[them], other.tag
            if not (hub and them == 0):
                luck = chance()
                if luck < _NOT_LOGGED:
                    continue
                if luck < _NOT_LOGGED + _MISCOPIED:
                    if tag and chance() < 0.3:
                        tag = _miscopy(tag, chance) if contest.exchange.tag_length else ""
                    else:
                        serial += random.choice((1, 2, 5, 10))
                if chance() < busted:
                    call = _miscopy(call, chance)
            lines[us].append(
                f"{khz:5} {mode} {clock[minute + own.clock]} {own.callsign:10} "
                f"{rst} {serials[us]:03}{own.tag:3} {call:10} {rst} {serial:03}{tag}"
            )
    return lines


def _frequencies(edition: Edition, band: str, mode: str) -> range:
    first, last = BANDS[band]
    for known, segments in edition.contest.segments.khz.items():
        for low, high in segments:
            if known == mode and first <= low <= last:
                return range(low, high + 1)
    return range(first + 10, first + 40)


def _miscopy(word: str, chance: Callable[[], float]) -> str:
    """With one of its last two letters wrong."""
    at = len(word) - 1 - int(chance() * 2)
    others = ascii_uppercase.replace(word[at], "")
    return word[:at] + others[int(chance() * len(others))] + word[at + 1 :]
