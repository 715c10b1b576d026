"""The sentences, in both languages."""

import re
import string
from datetime import UTC, datetime

import pytest

from robot.language import load_language
from tests.support.club import CHECKOUT

POLISH, ENGLISH = load_language("pl"), load_language("en")


def fields(sentence):
    return {field for _, field, _, _ in string.Formatter().parse(sentence) if field}


def test_both_languages_have_the_same_sentences_with_the_same_values():
    polish, english = ({k: fields(s) for k, s in it.sentences.items()} for it in (POLISH, ENGLISH))
    assert polish == english


def test_every_finding_in_the_source_has_a_sentence():
    source = "".join(path.read_text() for path in (CHECKOUT / "robot").rglob("*.py"))
    codes = set(re.findall(r'(?<![.\w])(?:error|warning|note)\(\s*"([a-z-]+)"', source))
    assert len(codes) > 40
    assert {f"finding.{code}" for code in codes} <= POLISH.sentences.keys()


@pytest.mark.parametrize(
    ("score", "words"),
    [(0, "punktów"), (1, "punkt"), (2, "punkty"), (5, "punktów"), (12, "punktów"), (22, "punkty")],
)
def test_polish_plurals(score, words):
    assert POLISH.say("receipt.claimed", score=score).endswith(f" {score} {words}.")


def test_polish_time_follows_the_season_and_the_date():
    assert "(19:00 czasu polskiego)" in POLISH.moment(datetime(2024, 1, 26, 18, tzinfo=UTC))
    assert "w Polsce 5 maja 2024 r., godz. 01:00" in POLISH.moment(
        datetime(2024, 5, 4, 23, tzinfo=UTC)
    )


def test_many_lines_are_folded_into_ranges():
    assert POLISH.lines([*range(7, 67), 70]) == "Linie 7–66, 70"
    assert POLISH.lines(range(1, 40, 2)).endswith("15 i jeszcze 12")
