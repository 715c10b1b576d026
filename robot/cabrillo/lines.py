"""One QSO line to a Qso."""

import re
from collections.abc import Callable
from functools import lru_cache
from sys import intern
from typing import TypeVar

from robot.bands import band_of
from robot.cabrillo.exchange import Sides, read_exchange, read_sides
from robot.cabrillo.fields import read_date, read_frequency, read_mode, read_time
from robot.cabrillo.log import Exchange, Expected, Qso
from robot.calls import is_listener, normalise
from robot.text import bare_capitals

LONGEST_LINE = 400

# Possessive quantifiers spare the matcher from keeping track of where it could go back to.
_CALL = r"[A-Z1-9][A-Z]?+(?<![0-9])[0-9]{1,4}+[A-Z]{1,6}+(?:/[A-Z0-9]{1,3}+)?+"
_EXCHANGE = r"[1-5][1-9][1-9]?+ ++[0-9]{1,4}+(?: *+[A-Z]{2,3}+(?![^ ]))?+"
_REGULAR = re.compile(
    rf"QSO: ++([0-9]{{4,5}}+ ++(?:CW|PH)) ++(.{{15}}) ++"
    rf"({_CALL}) ++({_EXCHANGE}) ++({_CALL}) ++({_EXCHANGE})(?: ++[01])?+ *+"
)
_REGULAR_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{4}")
_SEPARATORS = re.compile(r'[;|"=()\[\]\x00-\x1f\x7f\ufffd]|(?<![0-9]),|,(?![0-9])')
_MODE = "(?:CW|PH|SSB|LSB|USB)"
_OPENING = r"^(\S+ \S+ \S+)"  # frequency, mode and date
# Spaces that are missing or astray, mended from left to right.
_RESPACINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(?:QSO ?)?:+ ?", ""),
        (r"^\d{1,4}[.)]? (?=\d{4,5} )", ""),  # the line's running number
        (r"^(\d\d?) (?=\d{3}\b)", r"\1"),
        (r"^(\S+) (?=(?:[KM]HZ|M)\b)", r"\1"),
        (rf"^([\d.,]+)(?={_MODE})", r"\1 "),
        (rf"^(\S+ {_MODE})(?=\d)", r"\1 "),
        (r"^(\S+ \S+) (\d{4}|\d\d?) (\d\d?|[A-Z]+) (\d{4}|\d\d?) ", r"\1 \2-\3-\4 "),
        (r"^(\S+ \S+ \d{4}[-/.]\d\d[-/.]\d\d)[T_]?(?=\d\d:?\d\d)", r"\1 "),
        (_OPENING + r" (\d\d?) ?:? (?=\d\d )", r"\1 \2:"),
        (_OPENING + r" (\S+) (?=(?:Z|UTC?|GMT|[AP]M) )", r"\1 \2"),
        (_OPENING + r" (\d\d:?\d\d)(?=[A-Z]{1,2}\d|3Z)", r"\1 \2 "),
        (r"(?<=[A-Z]) ?/ ?(?=(?:[PM0-9]|[MA]M|QRP) )", "/"),
        (r"END-OF-LOG:?$", ""),
    )
]
_PADDING = re.compile(r"\b0+(?=[0-9])| ")

Value = TypeVar("Value")


class Unreadable(Exception):
    """The argument names the field at fault: frequency, mode, date, time or exchange."""


class LineReader:
    """Reads the lines of one contest. Values repeat from log to log, so it remembers them."""

    def __init__(self, expected: Expected) -> None:
        self.expected = expected
        self._exchange = lru_cache(maxsize=1 << 16)(self._read_regular_exchange)

    def _read_regular_exchange(self, text: str) -> Exchange | None:
        exchange = read_exchange(text.split(), "", self.expected)
        return exchange if _PADDING.sub("", str(exchange)) == _PADDING.sub("", text) else None

    def read_regular(self, number: int, line: str) -> Qso | None:
        """The quick way, for a line written as the standard has it; None for any other."""
        match = _REGULAR.fullmatch(line)
        if match is None:
            return None
        where, when, own, sent_text, call, received_text = match.groups()
        channel, minute = _read_regular_channel(where), _read_regular_minute(when)
        sent, received = self._exchange(sent_text), self._exchange(received_text)
        if channel is None or minute is None or sent is None or received is None:
            return None
        khz, band, mode = channel
        fields = number, khz, band, mode, minute, intern(own), sent, intern(call), received
        return tuple.__new__(Qso, fields)  # a third of the time that Qso(...) takes

    def read_leniently(self, number: int, fields: str) -> tuple[Qso, list[str]]:
        """What follows `QSO:`, and the names of the fields that were spelled unusually."""
        if len(fields) > LONGEST_LINE:
            raise Unreadable("exchange")
        words = _words(fields)
        if len(words) > 1 and read_mode(words[0]):
            words[:2] = words[1], words[0]
        frequency, tuned = _take(words, "frequency", read_frequency)
        mode_word, mode = _take(words, "mode", read_mode)
        if len(words) > 1 and read_date(words[0]) is None and read_date(words[1]) is not None:
            words[:2] = words[1], words[0]
        day, midnight = _take(words, "date", read_date)
        time, minutes = _take(words, "time", read_time)
        if words and is_listener(words[0]):
            del words[0]
        if (sides := read_sides(words, mode, self.expected)) is None:
            raise Unreadable("exchange")
        unusual = {
            "frequency": not _is_in_khz(frequency, tuned[1]),
            "mode": mode != mode_word,
            "date": not re.fullmatch(r"\d{4}-\d\d-\d\d", day),
            "time": not re.fullmatch(r"\d{4}", time),
            "zero": "Ø" in fields.upper() or "Ř" in fields.upper(),
            "exchange": not _is_plain(words, sides),
        }
        qso = Qso(number, *tuned, mode, midnight + minutes, *sides)
        return qso, [field for field, odd in unusual.items() if odd]


def _words(fields: str) -> list[str]:
    if fields.count(",") >= 6:  # saved by a spreadsheet
        fields = fields.replace(",", " ")
    text = " ".join(_SEPARATORS.sub(" ", bare_capitals(normalise(fields))).split())
    for pattern, replacement in _RESPACINGS:
        text = pattern.sub(replacement, text)
    return text.split()


def _take(words: list[str], field: str, read: Callable[[str], Value | None]) -> tuple[str, Value]:
    """Removes the first word, and gives it with its value."""
    if not words or (value := read(words[0])) is None:
        raise Unreadable(field)
    return words.pop(0), value


def _is_in_khz(frequency: str, band: str) -> bool:
    return frequency.isdigit() and band_of(int(frequency)) == band


def _is_plain(words: list[str], sides: Sides) -> bool:
    """Whether the words say just what was read, however many zeros and spaces they have."""
    read = f"{sides.own} {sides.sent} {sides.call} {sides.received}"
    written, understood = (_PADDING.sub("", text) for text in (" ".join(words), read))
    apart = {sides.own, sides.sent.rst, sides.call, sides.received.rst} <= {"", *words}
    return apart and written in (understood, understood + "0", understood + "1")


@lru_cache(maxsize=1 << 13)
def _read_regular_channel(where: str) -> tuple[float | None, str, str] | None:
    frequency, mode = where.split()
    tuned = read_frequency(frequency)
    return (*tuned, intern(mode)) if tuned and _is_in_khz(frequency, tuned[1]) else None


@lru_cache(maxsize=1 << 13)
def _read_regular_minute(when: str) -> int | None:
    if not _REGULAR_MOMENT.fullmatch(when):
        return None
    midnight, minutes = read_date(when[:10]), read_time(when[11:])
    return None if midnight is None or minutes is None else midnight + minutes


@lru_cache(maxsize=16)
def line_reader(expected: Expected) -> LineReader:
    return LineReader(expected)
