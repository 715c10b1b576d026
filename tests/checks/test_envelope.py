"""Subjects and file names."""

import pytest

from robot.checks.envelope import check_file_name, check_subject


def subject_codes(subject, call="SP0ABC"):
    return [finding.code for finding in check_subject(subject, call, [call], "error")]


@pytest.mark.parametrize(
    "subject",
    [
        "sp0abc",
        "  SP0ABC ",
        "SPØABC",
        "Re: SP0ABC",
        "Odp: PD: Fwd: sp0abc",
        "RE[2]: SP0ABC",
        "[SPAM] SP0ABC",
        "***SPAM*** SP0ABC",
        "[!! SPAM] Re: SP0ABC.",
    ],
)
def test_a_subject_that_is_the_call(subject):
    assert subject_codes(subject) == []


@pytest.mark.parametrize("subject", ["SP0ABD", "log SP0ABC", "SP0ABC/P", "SP0AB", "SPOABC"])
def test_a_subject_that_is_not(subject):
    assert subject_codes(subject) == ["subject"]


def test_an_empty_subject_has_its_own_sentence():
    assert subject_codes("Re: ") == ["no-subject"]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("SP5ABC.CBR", "SP5ABC"),
        ("sp5abc (1).cbr", "SP5ABC"),
        ("sp5abc — kopia.cbr", "SP5ABC"),
        ("sp5abc.cbr.txt", "SP5ABC"),
        ("sp5abc-p.cbr", "SP5ABC/P"),
        ("dl_sp5abc_p.cbr", "DL/SP5ABC/P"),
        ("sp5-25-0123.cbr", "SP5-25-0123"),
    ],
)
def test_a_file_named_after_the_call(name, call):
    assert list(check_file_name(name, call, [".cbr"], "error")) == []


@pytest.mark.parametrize("name", ["sp5abc.cbr", "sp5abc-p.log", "sp5abc-p", "log.cbr"])
def test_another_name_gets_the_exact_one_to_use(name):
    (finding,) = check_file_name(name, "SP5ABC/P", [".cbr"], "error")
    assert finding.values["name"] == "sp5abc-p.cbr"
