"""When an edition runs, and which edition a log is for."""

from datetime import datetime

import pytest

from robot.errors import UserError
from robot.rules.edition import edition_in, require_edition
from robot.rules.identify import identify
from robot.rules.library import load_contest, load_library
from tests.rules.samples import SMALL, load_text, log_of


def utc(text):
    return datetime.fromisoformat(f"{text}Z")


@pytest.mark.parametrize(
    ("name", "start", "deadline", "bands"),
    [
        ("powstanie-styczniowe", "2026-01-22 16:00", "2026-01-26 18:00", ("80m", "40m")),
        ("dzien-flagi", "2026-05-02 15:00", "2026-05-04 17:00", ("80m", "40m")),
        ("zawody-warszawskie", "2026-05-03 15:00", "2026-05-10 17:00", ("80m",)),
        ("powstania-slaskie", "2026-06-20 15:00", "2026-06-23 17:00", ("80m", "40m")),
        ("narodowe-sily-zbrojne", "2026-09-20 15:00", "2026-09-23 17:00", ("80m", "40m")),
    ],
)
def test_shipped_contests(name, start, deadline, bands):
    edition = edition_in(load_contest(name), 2026)
    assert (edition.start, edition.deadline, edition.bands) == (utc(start), utc(deadline), bands)
    assert len(edition.period) == 120


def test_an_override_changes_its_own_year_only(tmp_path):
    changes = 'date = "07-01"\nstart = "06:30"\nminutes = 90\nbands = ["40m"]\ndeadline_hours = 0'
    contest = load_text(tmp_path, f"{SMALL}\n[years.2027]\n{changes}")
    editions = [edition_in(contest, year) for year in (2026, 2027, 2028)]
    assert [(e.start, e.deadline, e.bands) for e in editions] == [
        (utc("2026-06-23 18:00"), utc("2026-06-24 19:00"), ("80m",)),
        (utc("2027-07-01 06:30"), utc("2027-07-01 08:00"), ("40m",)),
        (utc("2028-06-23 18:00"), utc("2028-06-24 19:00"), ("80m",)),
    ]


def test_final_results_may_fall_in_the_next_year(tmp_path):
    contest = load_text(tmp_path, f'{SMALL}\n[results]\nfinal_date = "01-15"')
    assert edition_in(contest, 2026).final_at == utc("2027-01-15 00:00")


def test_a_contest_without_a_yearly_date_says_how_to_add_one():
    with pytest.raises(UserError, match=r"\[years.2023\]"):
        require_edition(load_contest("nrau-baltic-cw"), 2023)


@pytest.mark.parametrize(
    ("header", "when", "found"),
    [
        ("", "2026-05-02 1501", ("dzien-flagi", 2026)),
        ("", "2026-05-03 1501", ("zawody-warszawskie", 2026)),
        ("CONTEST: DZIEN-FLAGI", "2026-05-03 1501", ("zawody-warszawskie", 2026)),
        ("", "2026-05-02 1701", ("dzien-flagi", 2026)),
        ("", "2025-05-02 1501", ("dzien-flagi", 2026)),
        ("CONTEST: Dzień Flagi", "2026-04-02 1501", ("dzien-flagi", 2026)),
        ("", "2026-01-22 1601", ("powstanie-styczniowe", 2026)),
        ("CONTEST: SP-DX", "2026-04-04 0901", None),
    ],
)
def test_the_qso_dates_choose_between_two_open_deadlines(header, when, found):
    contests = load_library().contests.values()
    edition = identify(log_of(header, when=when), contests, utc("2026-05-04 10:00"))
    assert (edition and edition.key) == found


@pytest.mark.parametrize(("mode", "name"), [("CW", "nrau-baltic-cw"), ("PH", "nrau-baltic-ssb")])
def test_two_contests_on_one_day_are_told_apart_by_mode(mode, name):
    contests = [load_contest("nrau-baltic-cw"), load_contest("nrau-baltic-ssb")]
    assert identify(log_of("", when="2022-01-09 0845", modes=[mode]), contests).contest.id == name
