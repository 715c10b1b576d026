"""The end of a QSO line: who sent what. It is read by what the contest expects, not by columns."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from robot.cabrillo.log import NO_EXCHANGE, Exchange, Expected
from robot.calls import BASE_CALL, is_call

_RST = re.compile(r"[1-5][1-9N][1-9N]?")
_LIKELY_RST = re.compile(r"[3-5][3-9N][9N]?")
_RST_JOINED = re.compile(r"([3-5][1-9N])([1-9N]?)([0-9OT][0-9O]*)([A-Z]*)")
_OVER_NINE = re.compile(r"(?<=9)\+(?:[1-6]0(?:DB)?)?$")
_SERIAL = re.compile(r"(?=.*[0-9])[0-9OTN]{1,5}")
_SERIAL_AND_TAG = re.compile(r"([0-9OT]{0,4}[0-9])([A-Z][A-Z0-9]{0,5})")
_TAG_AND_SERIAL = re.compile(r"([A-Z]{2,3})([0-9]{1,5})")
_TAG = re.compile(r"(?=.*[A-Z])(?![0-9]{2}).{1,6}")
_CALL_LIKE = re.compile(r"(?![0-9]+[A-Z]*$)(?=.*[A-Z]).{3,20}")
_CALL_AND_RST = re.compile(rf"({BASE_CALL}(?:/[A-Z]{{1,3}})?)([3-5][1-9][0-9A-Z]*)")
_LETTER_FOR_ONE = re.compile(r"(?<=^[0O])[IL](?=[0-9]$)|(?<=^[0O][0-9O])[IL]$")
_SECOND_PREFIX = re.compile(r"[A-Z]{2}[1-9][A-Z]{1,2}[0-9]")  # WM3Z5ABC
_REMARK = re.compile(r"[0-9]|[1-9][0-9]|[^0-9].*")
_PIECE = re.compile(r"[^-/._# ]+")
_MOST_PIECES = 6
_MOST_REMARKS = 6
_CUT_NUMBERS = str.maketrans("OTN", "009")
_BLANKS = frozenset({"-", "--", "---", "----", "?", "*", ".", "DUPE"})


class Sides(NamedTuple):
    own: str
    sent: Exchange
    call: str
    received: Exchange


def read_exchange(words: Sequence[str], mode: str, expected: Expected) -> Exchange | None:
    """One station's exchange, or None if these words cannot be one."""
    words = _PIECE.findall(" ".join(word for word in words if word not in _BLANKS))
    if not words:
        return NO_EXCHANGE
    if len(words) > _MOST_PIECES:
        return None
    rst, rest = _take_rst(words, mode)
    if rest and (again := _take_rst(rest, mode))[0] == rst and _holds_serial(again[1]):
        rest = again[1]  # the logger has a field for the report, and it was typed in as well
    rest = _without_repeats([_LETTER_FOR_ONE.sub("1", word) for word in rest])
    if len(rest) == 3 and expected.knows(rest[1] + rest[2]) and rest[2].isalpha():
        rest[1:] = [rest[1] + rest[2]]
    if len(rest) > 2:
        return None
    if len(rest) == 2:
        first, second = rest
        if _SERIAL.fullmatch(second) and second.isdigit() and expected.knows(first):
            first, second = second, first
        if not _TAG.fullmatch(second) or len(first) > 5 or is_call(first):
            return None
        if _SERIAL.fullmatch(first):
            return Exchange(rst, _number(first), second)
        # An operator's "XX" or "00X" for a serial that was not copied.
        return Exchange(rst, None, second) if rst and re.search("[X?]", first) else None
    serial_and_tag = _read_serial_and_tag(rest[0], expected) if rest else (None, "")
    return Exchange(rst, *serial_and_tag) if serial_and_tag else None


def _holds_serial(words: list[str]) -> bool:
    """With fewer digits, `59 59 1` and `59 5901` are plain serials, 59 and 5901."""
    return bool(words) and re.match("[0-9]{3}", words[0]) is not None


def _without_repeats(words: list[str]) -> list[str]:
    """Loggers with a field for the serial and one for the exchange write `004 004RW`.

    If the first field was left empty, they write `000 004RW`.
    """
    if len(words) < 2:
        return words
    serial = re.sub("[A-Z]+$", "", words[1])
    first = words[0].lstrip("0")
    if serial.isdigit() and (first == serial.lstrip("0") or (not first and len(words[1]) > 1)):
        words = words[1:]
    return list(dict.fromkeys(words))


def _number(word: str) -> int:
    return int(word.translate(_CUT_NUMBERS))


def _take_rst(words: list[str], mode: str) -> tuple[str, list[str]]:
    if mode == "PH" and len(words) > 2 and re.fullmatch("[3-5] [1-9]", " ".join(words[:2])):
        words = [words[0] + words[1], *words[2:]]
    first, rest = _OVER_NINE.sub("", words[0].replace("ENN", "5NN")), words[1:]
    serial_follows = bool(rest) and any(c.isdigit() for c in rest[0])
    if (_RST if serial_follows else _LIKELY_RST).fullmatch(first):
        return first.replace("N", "9"), rest
    if serial_follows and len(first) <= 3 and not first.startswith("0") and len(rest[0]) > 1:
        return first, rest  # mistyped, but it stands where the report does
    if joined := _RST_JOINED.fullmatch(first):
        report, tone, serial, tag = joined.groups()
        if mode == "PH" and not (tone in ("9", "N") and len(serial) >= 3):
            tone, serial = "", tone + serial
        if len(report + tone + serial) >= 4:
            return (report + tone).replace("N", "9"), [serial + tag, *rest]
    return "", words


def _read_serial_and_tag(word: str, expected: Expected) -> tuple[int | None, str] | None:
    if expected.knows(word):
        return None, word
    if re.fullmatch("(?=.*[0-9])[0-9OT]{1,5}", word) and not word.endswith("OT"):
        return _number(word), ""
    if joined := _SERIAL_AND_TAG.fullmatch(word):
        serial, tag = joined.groups()
        # In 01OWM the O is a zero; in 01OSE it opens a three-letter code.
        for size in () if expected.knows(tag) else (1, 2):
            cut, remainder = tag[:size], tag[size:]
            digits = "OTN" if len(serial + cut) <= 3 else "O"  # 004N is a slip, not 49
            if set(cut) <= set(digits) and (
                expected.knows(remainder) or (expected.tags and not remainder)
            ):
                return _number(serial + cut), remainder
        if tag[-1] in "01" and expected.knows(tag[:-1]) and not expected.knows(tag):
            tag = tag[:-1]  # the transmitter's number
        return (None, "") if set(tag) == {"X"} else (_number(serial), tag)
    if (turned := _TAG_AND_SERIAL.fullmatch(word)) and expected.knows(turned[1]):
        return int(turned[2]), turned[1]
    if set(word) <= set("X?0123456789") and len(word) <= 5:
        return None, ""
    return (None, word) if word.isalpha() and len(word) <= 6 else None


def read_sides(words: list[str], mode: str, expected: Expected) -> Sides | None:
    """The reading of the words after the time that needs the fewest allowances."""
    own = words[0] if words and _CALL_LIKE.fullmatch(words[0]) else ""
    words = words[1:] if own else words
    if not is_call(own) and (run_on := _CALL_AND_RST.fullmatch(own)):
        own, words = run_on[1], [run_on[2], *words]
    best: tuple[int, Sides] | None = None
    for before, call, after in _places_for_call(words, expected):
        sent = read_exchange(before, mode, expected)
        if sent is None or (sent == NO_EXCHANGE and not is_call(call)):
            continue
        received = _read_received(after, mode, expected)
        if received is None or received == NO_EXCHANGE:
            continue
        cost = 3 * (not is_call(call)) + _gaps(sent, expected) + _gaps(received, expected)
        if best is None or cost < best[0]:
            best = cost, Sides(own, sent, call, received)
        if cost == 0:
            break
    return best[1] if best else None


def _gaps(exchange: Exchange, expected: Expected) -> int:
    return (not exchange.rst) + (expected.serial and exchange.serial is None)


def _read_received(words: list[str], mode: str, expected: Expected) -> Exchange | None:
    exchange = read_exchange(words, mode, expected)
    if exchange is None and len(words) > 1 and words[-1].isdigit() and len(words[-1]) == 1:
        exchange = read_exchange(words[:-1], mode, expected)  # the transmitter's number
    if exchange is not None:
        return exchange
    # A column of points, or a remark, after an exchange that is whole without it.
    for end in range(len(words) - 1, max(0, len(words) - 1 - _MOST_REMARKS), -1):
        word = words[end]
        if not _REMARK.fullmatch(word) or is_call(word) or word in expected.tags:
            break
        exchange = read_exchange(words[:end], mode, expected)
        if exchange and not _gaps(exchange, expected) and _is_sound(exchange.tag, expected):
            return exchange
    return None


def _is_sound(tag: str, expected: Expected) -> bool:
    if expected.tags or expected.tag_length:
        return expected.knows(tag) or (not tag and not expected.tag_length)
    return not tag or (tag.isalpha() and len(tag) <= 3)


def _places_for_call(
    words: list[str], expected: Expected
) -> Iterator[tuple[list[str], str, list[str]]]:
    for at, word in enumerate(words[:6]):
        before, after = words[:at], words[at + 1 :]
        if after and _is_split_call(word, after[0], expected):
            yield before, word + after[0], after[1:]
        if not _CALL_LIKE.fullmatch(word):
            continue
        if _SECOND_PREFIX.match(word) and expected.knows(word[:2]) and is_call(word[2:]):
            yield [*before, word[:2]], word[2:], after
        yield before, word, after
        if run_on := _CALL_AND_RST.fullmatch(word):
            yield before, run_on[1], [run_on[2], *after]
        if is_call(word):
            continue
        for cut in _cuts_before_call(word, expected):
            if is_call(word[cut:]):
                yield [*before, word[:cut]], word[cut:], after
            elif run_on := _CALL_AND_RST.fullmatch(word[cut:]):
                yield [*before, word[:cut]], run_on[1], [run_on[2], *after]


def _is_split_call(first: str, second: str, expected: Expected) -> bool:
    if first.isdigit() or is_call(first) or is_call(second) or _RST.fullmatch(second):
        return False
    return is_call(first + second) and not (first.isalpha() and expected.knows(first))


def _cuts_before_call(word: str, expected: Expected) -> Iterator[int]:
    """Where a serial or tag that ran into the call might end, likeliest first."""
    digits = len(word) - len(word.lstrip("0123456789"))
    rest = word[digits:]
    yield from (digits + size for size in range(1, 7) if expected.knows(rest[:size]))
    letters = len(re.split("[^A-Z]", rest)[0])
    if letters >= 4:
        yield digits + letters - 2  # most prefixes have two letters
    elif digits == 4 and letters == 1:
        yield 3  # 0013Z5ABC: serials have three digits, and 3Z is a prefix
    elif digits >= 2:
        yield digits
