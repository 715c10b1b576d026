"""Which files a rewrite touches."""

import os

import pytest

from robot.errors import UserError
from robot.publish.site.folder import replace_files
from tests.publish.editions import Page, entry_of, files_in, received, small


def test_a_withdrawn_diploma_and_a_station_that_left_disappear(publish):
    results = small()
    before = files_in(publish(results))
    del entry_of(results, "SP5AAA").diplomas["winner"]
    results.entries.remove(entry_of(results, "SP9CHK"))
    assert before - files_in(publish(results)) == {
        "diplomas/sp5aaa-winner.pdf",
        "diplomas/sp9chk-participant.pdf",
        "stations/sp9chk.html",
        "stations/sp9chk.en.html",
    }


def test_a_reopened_edition_keeps_nothing_of_its_results(publish):
    publish(small())
    folder = publish(received=[received(small())])
    assert {path.name for path in folder.iterdir()} == {
        "index.html",
        "index.en.html",
        ".logrobot-files",
    }


def test_other_peoples_files_are_left_alone(publish, site):
    folder = publish(small())
    theirs = [site / "notes.txt", folder / "photo.html", folder / "diplomas/special.pdf"]
    for path in theirs:
        path.write_text("mine")
    publish(received=[received(small())])
    assert [path.read_text() for path in theirs] == ["mine"] * 3


def test_only_the_named_editions_are_rewritten(publish, site):
    publish(small("provisional", year=2025), small("provisional"))
    publish(small(year=2025), small(), only={("dzien-flagi", 2026)})
    assert "Wyniki wstępne" in Page(site / "dzien-flagi/2025/index.html").text
    assert "Wyniki ostateczne" in Page(site / "dzien-flagi/2026/index.html").text
    assert "dzien-flagi/2025/index.html" in Page(site / "index.html").links


def test_a_named_edition_that_is_gone_is_removed(publish):
    folder = publish(small())
    publish(only={("dzien-flagi", 2026)})
    assert not folder.exists()


def test_unchanged_files_keep_their_dates(publish):
    page = publish(small()) / "stations/sp5aaa.html"
    os.utime(page, (1000, 1000))
    publish(small())
    assert page.stat().st_mtime == 1000


def test_files_of_a_run_that_was_cut_short_are_removed_by_the_next(tmp_path):
    def cut_short():
        yield "half/done.html", b""
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replace_files(tmp_path, cut_short())
    replace_files(tmp_path, [("index.html", b"")])
    assert files_in(tmp_path) == {"index.html", ".logrobot-files"}


def test_a_damaged_list_removes_nothing_outside_the_folder(tmp_path):
    outside, folder = tmp_path / "outside.txt", tmp_path / "site"
    outside.write_text("mine")
    folder.mkdir()
    (folder / ".logrobot-files").write_text(f"../outside.txt\n{outside}\n\0\0\n\n.\n")
    replace_files(folder, [("index.html", b"")])
    assert files_in(tmp_path) == {"outside.txt", "site/index.html", "site/.logrobot-files"}


def test_a_folder_that_cannot_be_made_is_named(publish, site):
    site.write_text("a file in the way")
    with pytest.raises(UserError, match=r"strona zawodów.*the site cannot be written"):
        publish(small())
