"""Which mails without a log are an entrant's, and which are the office's."""

import pytest

from robot.checks.attempt import find_attempt
from robot.mail.parts import Contents, Part


def attempt(subject, name, kind, due=True):
    parts = [Part("logo.png", b"", "picture")] + ([Part(name, b"", kind)] if name else [])
    return find_attempt(subject, Contents(parts), due, chat=False)


@pytest.mark.parametrize(
    ("subject", "name", "kind", "call"),
    [
        ("SP5AAA", "wyniki.xlsx", "excel", "SP5AAA"),
        ("SP5-25-0123", "nasluchy.docx", "word", "SP5-25-0123"),
        ("", "sp5aaa.pdf", "pdf", "SP5AAA"),
        ("Dziennik z zawodów", "SP5AAA.docx", "word", "SP5AAA"),
        ("Log stacji SP5AAA z zawodów", "skan.pdf", "pdf", "SP5AAA"),
        ("Zawody", "eksport.adi", "adif", ""),
        ("Zawody", "zawody.cbr", "empty", ""),
    ],
)
def test_an_entrants(subject, name, kind, call):
    found = attempt(subject, name, kind)
    assert (found.callsign, found.part.name) == (call, name)


@pytest.mark.parametrize(
    ("subject", "name", "kind"),
    [
        ("Faktura", "FV-12-2024.pdf", "pdf"),
        ("FV-12-2024", "faktura.pdf", "pdf"),
        ("", "DSC-0123.jpg", "picture"),
        ("Wniosek o licencję", "sp5aaa.pdf", "pdf"),
        ("Składka SP5AAA", "przelew.pdf", "pdf"),
        ("Pytanie o log SP5AAA", "", ""),
        ("Błąd drukarki", "setup.log", "text"),
    ],
)
def test_the_offices(subject, name, kind):
    assert attempt(subject, name, kind) is None


def test_out_of_season_only_a_loggers_file_with_a_call_is_answered():
    assert attempt("SP5AAA", "eksport.adi", "adif", due=False).callsign == "SP5AAA"
    assert attempt("Stary dziennik klubu", "eksport.adi", "adif", due=False) is None
    assert attempt("SP5AAA", "sp5aaa.pdf", "pdf", due=False) is None
