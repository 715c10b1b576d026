"""Whether a reply to "is this your log?" says yes."""

import re

from robot.text import plain_words

_YES = r"TAK|YES|OK|OKAY|POTWIERDZ\w+|CONFIRM\w*|ZGADZA SIE|TO JA|TO MOJ|(?:IS|S) (?:ME|MINE|MY)"
_NO = r"NIE|NO(?! TAK)|NOT|NEVER|\w+N T"  # "no tak" is Polish for yes; "isn't" has come apart
_ANSWER = re.compile(rf"\b(?:(?P<no>{_NO})|{_YES})\b")
_ATTRIBUTION = re.compile(r"^.*(?:pisze|napisał\S*|wrote):\s*$", re.M)
_WORDS_READ = 15


def read_consent(own_words: str) -> bool | None:
    """An empty reply is a yes. None for a reply that says neither."""
    words = plain_words(_ATTRIBUTION.sub("", own_words))
    answer = _ANSWER.search(" ".join(words[:_WORDS_READ]))
    return not answer["no"] if answer else None if words else True
