"""Replies to "is this your log?"."""

import pytest

from robot.checks.consent import read_consent

REPLIES = {
    True: [
        "TAK",
        "No tak, to mój log",
        "Dzień dobry, potwierdzam.",
        "ok",
        "It's mine",
        "",
        "Robot pisze:",
    ],
    False: ["NIE", "To nie mój log", "That isn't my log!", "No.", "Nie potwierdzam"],
    None: ["Ktoś się pode mnie podszywa! Proszę odrzucić ten log.", "Jestem na urlopie do środy"],
}


@pytest.mark.parametrize(("text", "meaning"), [(t, m) for m in REPLIES for t in REPLIES[m]])
def test_only_a_yes_or_a_bare_reply_confirms(text, meaning):
    assert read_consent(text) is meaning
