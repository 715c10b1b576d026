"""A contest file is loaded however it was saved, and its mistakes are named."""

import re

import pytest

from robot.errors import UserError
from robot.rules.library import load, load_contest, load_library
from robot.shipped import shipped
from tests.rules.samples import SMALL, load_text


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "windows-1250", "cp852"]
)
def test_saved_on_windows(tmp_path, encoding, line_end):
    contest = load_text(tmp_path, SMALL.replace("\n", line_end).encode(encoding))
    assert (contest.id, contest.title) == ("small", "Zawody Świętojańskie")
    assert contest == load_text(tmp_path, SMALL)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"OPEN"', "„OPEN”", "curly quotes"),
        ("title", "{\\rtf1 title", "word processor"),
        ("minutes = 60", "minuts = 60", "minuts: unknown key"),
        ("minutes = 60", "", "minutes: this key is missing"),
        ("[logs]", "[logs]\npublic = true", "logs.public: unknown key"),
        ('name = "OPEN"', 'name = "OPEN"\nmod = "CW"', "categories[1].mod: unknown key"),
        ("[logs]", "[years.2027]\nband = []\n[logs]", "years.2027.band: unknown key"),
        ('"06-23"', '"23-06"', "date: write a day"),
        ('"06-23"', '"02-29"', "date: write a day"),
        ('"06-23"', '"W25-1"', "date: write a day"),
        ('"18:00"', '"1800"', 'start: write a time in UTC as "HH:MM"'),
        ('"OPEN"', '" "', "categories[1].name: it cannot be empty"),
        ('"80m"', '"81m"', "bands[1]: no such band"),
        ('["CW"]', '["CW", "SSB"]', "modes[2]: "),
        ('"KL"', '"kl"', "exchange.tags[1]: write a tag in capitals"),
        ("tolerance_minutes = 3", "tolerance_minutes = -3", "cross_check.tolerance_minutes: "),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, named):
    with pytest.raises(UserError, match=r"(?s)small\.toml: .*" + re.escape(named)):
        load_text(tmp_path, SMALL.replace(old, new, 1))


def added(section):
    return "[logs]", f"{section}\n[logs]"


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('date = "06-23"', "", "date: give the yearly date"),
        ('["CW"]', '["CW", "PH"]', "points.default: give points for exactly the modes CW, PH"),
        ("{ CW = 1 }", "{ CW = 1 }\nby_tag.XX = { CW = 2 }", "points.by_tag: nobody sends XX"),
        ("{ CW = 1 }", "{ CW = 1 }\nno_log_min_lines = 5", "points.no_log_min_lines: "),
        ('"OPEN"', '"OPEN"\nmode = "PH"', "categories.mode: PH is not in modes"),
        ('"OPEN"', '"OPEN"\ntag = "XX"', "categories.tag: nobody sends XX"),
        ('"OPEN"', '"OPEN"\ntag = "KL"', "one at least must be regular and tied to no tag"),
        ('"OPEN"', '"OPEN"\naliases = ["checklog"]', "CHECKLOG shares a name or alias"),
        ('kind = "checklog"', "", 'exactly one must have kind = "checklog"'),
        ('["KL"]', '["KL"]\ntag_length = 3', "exchange.tags: KL does not have tag_length"),
        ('tags = ["KL"]', "serial = false", "exchange.serial: without serials"),
        ('tags = ["KL"]', '[multipliers]\nof = "tag"', "multipliers.of: the exchange has no tag"),
        (*added("[segments.khz]\nPH = [[3700, 3775]]"), "segments.khz.PH: PH is not in modes"),
        (*added("[segments.khz]\nCW = [[7000, 7040]]"), "7000-7040 is not a range within"),
        (*added("[segments.khz]\nCW = [[3560, 3510]]"), "3560-3510 is not a range within"),
        (*added("[segments]\nenforced = true"), "segments.enforced: "),
        (*added('[results]\nfinal_date = "06-24"'), "final_date: 06-24 is before the deadline"),
        (*added('[years.2027]\nfinal_date = "06-23"'), "years.2027.final_date: 06-23 is before"),
        (*added('[[moves]]\ntag = "KL"\ncategory = "X"\npoints_as = "KL"'), "no category X"),
        (
            *added('[[moves]]\ntag = "KL"\ncategory = "OPEN"\npoints_as = "KL"'),
            "anybody may send KL",
        ),
    ],
)
def test_a_contradiction_is_named(tmp_path, old, new, named):
    with pytest.raises(UserError, match=re.escape(named)):
        load_text(tmp_path, SMALL.replace(old, new, 1))


@pytest.mark.parametrize(
    ("name", "old", "new", "named"),
    [
        ("dyplom-hubal", "2016-04-30", "2016-04-28", "last_day: it is before first_day"),
        ("dyplom-hubal", 'station = "SP0H"', 'station = "Hubal"', "station: write a callsign"),
        ("puchar-warszawy", 'method = "sum"', 'method = "best"', "method: "),
    ],
)
def test_mistakes_in_cups_and_awards(tmp_path, name, old, new, named):
    text = (shipped("contests") / f"{name}.toml").read_text("utf-8")
    with pytest.raises(UserError, match=named):
        load_text(tmp_path, text.replace(old, new))


def test_an_unknown_id_lists_the_known_ones():
    with pytest.raises(UserError, match=r"no contest or file flagi.*dzien-flagi"):
        load("flagi")


def test_a_cup_is_not_a_contest():
    with pytest.raises(UserError, match="not a contest"):
        load_contest("puchar-warszawy")


def test_an_organisers_file_replaces_the_shipped_one_of_that_name(tmp_path):
    (tmp_path / "dzien-flagi.toml").write_text(SMALL, "utf-8")
    contests = load_library(own_folder=tmp_path).contests
    assert (contests["dzien-flagi"].date, len(contests)) == ("06-23", 5)


def test_a_cup_comes_with_its_contests_only():
    assert list(load_library(["narodowe-sily-zbrojne"]).cups) == ["puchar-warszawy"]
    assert load_library(["dzien-flagi"]).cups == {}


def test_a_cup_of_an_unknown_contest_is_refused(tmp_path):
    cup = 'kind = "cup"\ntitle = "Puchar"\norganiser = "Klub"\ncontests = ["dzien-flag"]'
    (tmp_path / "puchar.toml").write_text(cup)
    with pytest.raises(UserError, match=r"puchar: contests: there is no contest dzien-flag\."):
        load_library(own_folder=tmp_path)
