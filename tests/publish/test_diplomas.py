import shutil
import subprocess
from dataclasses import replace
from datetime import UTC, datetime
from typing import get_args

import pytest

from robot.publish.diplomas import DiplomaPress
from robot.publish.diplomas.motif import motif_svg
from robot.rules.contest import Look, Motif
from robot.rules.library import load, load_library
from tests.publish.editions import LONG_NAME, entry_of, pdf_pages, pdf_text, small

MM = 72 / 25.4


def diploma(press, call="SP5AAA", kind="participant", **changes):
    results = small()
    files = press.for_entry(results, replace(entry_of(results, call), **changes))
    ending = {"winner": "zwyciezcy.pdf", "participant": "uczestnika.pdf"}[kind]
    return next(pdf for name, pdf in files.items() if name.endswith(ending))


def test_a_winner_gets_two_diplomas_and_others_one(press):
    results = small()
    assert list(press.for_entry(results, entry_of(results, "SP5AAA"))) == [
        "sp5aaa-dzien-flagi-2026-dyplom-zwyciezcy.pdf",
        "sp5aaa-dzien-flagi-2026-dyplom-uczestnika.pdf",
    ]
    assert list(press.for_entry(results, entry_of(results, "DL1CCC/P"))) == [
        "dl1ccc-p-dzien-flagi-2026-dyplom-uczestnika.pdf"
    ]


@pytest.mark.parametrize(
    ("kind", "heading", "number"),
    [("winner", "DYPLOM ZWYCIĘZCY", "001/2026"), ("participant", "DYPLOM UCZESTNIKA", "002/2026")],
)
def test_it_says_who_won_what_on_one_a4_landscape_page(press, kind, heading, number):
    pdf = diploma(press, kind=kind)
    [page] = pdf_pages(pdf)
    assert (round(page.mediabox.width / MM), round(page.mediabox.height / MM)) == (297, 210)
    for words in (
        heading,
        "SP5AAA Żaneta Próbna",
        "Dzień Flagi Rzeczypospolitej Polskiej 2026",
        "SINGLE-OP MIXED",
        "Miejsce 1",
        "Wynik 4 punkty",
        small().organiser,
        "4 maja 2026 r.",
        f"Dyplom nr {number}",
    ):
        assert words in pdf_text(pdf)


@pytest.mark.parametrize("words", ["1 punkt", "22 punkty", "112 punktów", "0 punktów"])
def test_the_score_has_its_polish_plural(press, words):
    assert f"Wynik {words} " in pdf_text(diploma(press, score=int(words.split()[0])))


def test_a_checklog_shows_no_score_or_place(press):
    text = pdf_text(diploma(press, "SP9CHK"))
    assert "CHECKLOG" in text
    assert not any(word in text for word in ("Wynik", "punkt", "Miejsce"))


def test_only_a_foreign_station_gets_a_line_in_english(press):
    assert "Awarded for taking part" in pdf_text(diploma(press, "DL1CCC/P"))
    assert "Awarded" not in pdf_text(diploma(press, "SP2BBB"))


@pytest.mark.parametrize(("standing", "count"), [("provisional", 0), ("unofficial", 2)])
def test_provisional_results_alone_have_none(press, standing, count):
    results = small(standing)
    assert len(press.for_entry(results, entry_of(results, "SP5AAA"))) == count


def test_it_is_dated_by_the_polish_day_of_issue(press):
    late = datetime(2026, 6, 30, 22, 30, tzinfo=UTC)
    assert "1 lipca 2026 r." in pdf_text(diploma(press, issued=late))


def test_a_later_revision_and_another_press_give_the_same_bytes(press):
    results = small()
    revised = replace(results, revision=1, published_at=datetime(2026, 9, 1, tzinfo=UTC))
    entry = entry_of(results, "SP5AAA")
    assert DiplomaPress(None).for_entry(revised, entry) == press.for_entry(results, entry)


def test_a_diploma_asked_for_twice_is_set_once(press):
    assert diploma(press) is diploma(press)


@pytest.mark.parametrize("name", [LONG_NAME, "Київський радіоклуб «Їжак»", "Åke Ääniö-Šķēle"])
def test_names_are_printed_whole(press, name):
    assert name in pdf_text(diploma(press, name=name))


def test_emoji_are_left_out_rather_than_printed_as_boxes(press):
    assert "SP5AAA Jan Próbny za udział" in pdf_text(diploma(press, name="Jan 😀📻 Próbny"))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler's pdftotext")
@pytest.mark.parametrize(
    "name",
    [LONG_NAME, "W" * 120, "Щ" * 44, "Щ" * 24, "ШИРОКИЙ КЛУБ " * 9],
    ids=["club", "one-word", "wide-word", "wide-unbroken-word", "cyrillic"],
)
def test_long_names_stay_in_their_room(press, name):
    pdf = diploma(press, kind="winner", name=name)
    room = {"-x": 30, "-y": 113, "-W": 237, "-H": 14}
    crop = [str(part) for flag, mm in room.items() for part in (flag, round(mm * MM))]
    inside = subprocess.run(["pdftotext", *crop, "-", "-"], input=pdf, capture_output=True)
    assert "".join(inside.stdout.decode().split()) == name.replace(" ", "")


@pytest.mark.parametrize(
    ("listener", "reason"), [(False, "łączności ze stacją"), (True, "nasłuchu stacji")]
)
def test_an_award_names_the_station_and_the_qso(press, listener, reason):
    name, pdf = press.for_award(
        load("dyplom-hubal"),
        "SP5AAA/P",
        "Jan Próbny",
        datetime(2016, 4, 29, 23, 5, tzinfo=UTC),
        "017",
        datetime(2026, 1, 5, tzinfo=UTC),
        listener,
    )
    assert name == "sp5aaa-p-dyplom-hubal-2016.pdf"
    for words in (
        "DYPLOM HUBAL otrzymuje SP5AAA/P Jan Próbny",
        f"{reason} okolicznościowej SP0H" if listener else f"{reason} okolicznościową SP0H",
        "29 kwietnia 2016 r.",
        "23:05 UTC",
        "Dyplom nr 017",
        "5 stycznia 2026 r.",
    ):
        assert words in pdf_text(pdf)


@pytest.mark.parametrize("contest", load_library().contests.values(), ids=lambda c: c.id)
def test_a_preview_has_each_diploma_that_the_contest_gives(press, contest):
    texts = [pdf_text(pdf) for pdf in press.preview(contest, 2027).values()]
    assert len(texts) == 1 + contest.results.winner_diploma
    assert all(f"{contest.title} 2027" in text and "000/2027" in text for text in texts)


def test_a_preview_can_be_a_picture(press):
    [(name, picture)] = press.preview(load("dyplom-hubal"), 2026, picture=True).items()
    assert name.endswith("dyplom-hubal-2016.png")
    assert picture.startswith(b"\x89PNG")


def test_every_motif_has_its_own_drawing_in_the_contests_colours():
    looks = [Look(colour="#010203", accent="#040506", motif=motif) for motif in get_args(Motif)]
    drawings = set(map(motif_svg, looks))
    assert len(drawings) == len(looks)
    assert all("#010203" in svg and "#040506" in svg for svg in drawings)
