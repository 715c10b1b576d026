"""The parts of a callsign."""

import pytest

from robot import calls


@pytest.mark.parametrize(
    ("call", "base", "prefix", "language"),
    [
        ("SP5ABC/P", "SP5ABC", "SP5", "pl"),
        ("SP5ABC/9", "SP5ABC", "SP9", "pl"),
        ("DL/SP5ABC/P", "SP5ABC", "DL0", "pl"),
        ("SP9/DL1ABC", "DL1ABC", "SP9", "en"),
        ("3Z100A", "3Z100A", "3Z100", "pl"),
        ("S51A/QRP", "S51A", "S51", "en"),
    ],
)
def test_parts(call, base, prefix, language):
    assert calls.is_call(call)
    assert (calls.base(call), calls.prefix(call), calls.language_of(call)) == (
        base,
        prefix,
        language,
    )


@pytest.mark.parametrize("text", ["SPOXYZ", "599", "001RW", "SP5", "SP5ABC/", "COVID-19"])
def test_what_is_no_station(text):
    assert not calls.is_station(text)
