"""A person's name in free text. It goes on a diploma, so a doubtful one is better asked for."""

import re
from collections.abc import Iterable
from itertools import groupby

from robot import calls
from robot.text import one_line, plain_words

_FIELD = re.compile(
    r"\b(?:imi[eę] i nazwisko|nazwisko i imi[eę]|imi[eę]|nazwisko|name)[ \t]*[:=][ \t]*([^\n,;:]+)",
    re.I,
)
_INTRODUCTION = re.compile(r"\b(?:nazywam si[eę]|name is|imi[eę] i nazwisko)\b([^\n]+)", re.I)
_WORD = re.compile(r"[^\W\d_]{2,}(?:[-'][^\W\d_]+)*")
_NOT_IN_A_NAME = frozenset(
    plain_words(
        "dyplom dyplomu wniosek zgłoszenie proszę prośba dzień dobry witam serdecznie szanowni "
        "szanowny szanowna państwo pan pani panie koledzy pozdrawiam pozdrowienia znak data "
        "godzina godz łączność nasłuch stacja operator award dear sir sirs hello hi best kind "
        "regards thanks call date time my please om vy de qso utc gmt cw ssb khz mhz swl april iv"
    )
)


def find_name(text: str, sender_name: str, other_words: Iterable[str]) -> str:
    """Under a label, or beside a call, or the sender's own, or alone on a line."""
    barred = _NOT_IN_A_NAME.union(*map(plain_words, other_words))
    fields = [" ".join(filter(_WORD.fullmatch, found.split())) for found in _FIELD.findall(text)]
    if fields := list(filter(None, fields)):
        return one_line(fields[0] if " " in fields[0] else " ".join(fields[:2]), 80)
    lines = text.split("\n")
    beside_a_call = [line for line in lines if calls.calls_in(line)]
    for place in (*_INTRODUCTION.findall(text), *beside_a_call, sender_name):
        if name := _capitalised(place, barred):
            return name
    bare = (line.strip(" ,.") for line in lines)
    return next((line for line in bare if line and _capitalised(line, barred) == line), "")


def _capitalised(text: str, barred: frozenset[str]) -> str:
    """The first run of two to four capitalised words."""

    def suits(word: str) -> bool:
        return (
            bool(_WORD.fullmatch(word))
            and word[0].isupper()
            and barred.isdisjoint(plain_words(word))
        )

    for is_name, run in groupby(re.findall(r"[^\s,;:.!()]+|[,;:.!()]", text), suits):
        if is_name and 2 <= len(words := list(run)) <= 4:
            return one_line(" ".join(words), 80)
    return ""
