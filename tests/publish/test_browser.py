"""The site in Chromium, opened from files as an organiser would before uploading it."""

import base64
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.expected_conditions import url_changes
from selenium.webdriver.support.wait import WebDriverWait

from robot.publish.cup import all_standings
from robot.publish.site import write_site
from robot.rules.library import load
from tests.publish.editions import LONG_NAME, entry_of, invented, pdf_text, received, small

CHROMIUM, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
RESULTS, STATION = "dzien-flagi/2026/index.html", "dzien-flagi/2026/stations/sp5aaa.html"
PAGES = [
    "index.html",
    RESULTS,
    STATION,
    "dzien-flagi/2026/stations/sp2bbb.en.html",
    "dzien-flagi/2026/statistics.html",
    "dzien-flagi/2027/index.html",
    "puchar-warszawy/2026/index.html",
]
MARKUP = "<script>document.title='run'</script>"

pytestmark = pytest.mark.skipif(
    not (CHROMIUM and DRIVER), reason="needs Debian's chromium and chromium-driver"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory, press):
    folder, cup = tmp_path_factory.mktemp("site"), load("puchar-warszawy")
    results = small(header={"NAME": LONG_NAME})
    entry_of(results, "SP2BBB").name = MARKUP + "W" * 80
    published = [results, *map(invented, cup.contests)]
    due = [received(small(year=2027))]
    write_site(folder, published, due, all_standings([cup], published), press)
    return folder


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in [*FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as browser:
        yield browser


@pytest.fixture
def visit(browser, folder):
    def visit(page, width=1200):
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        browser.get((folder / page).as_uri())

    return visit


def shown(browser, selector):
    elements = browser.find_elements(By.CSS_SELECTOR, selector)
    return [element.text for element in elements if element.is_displayed()]


def follow(browser, words):
    before = browser.current_url
    browser.find_element(By.PARTIAL_LINK_TEXT, words).click()
    WebDriverWait(browser, 30).until(url_changes(before))


def test_search_narrows_the_results_to_a_call(browser, visit):
    visit(RESULTS)
    box = browser.find_element(By.ID, "search")
    box.send_keys(" 2bb")
    assert shown(browser, ".call") == ["SP2BBB"]
    assert len(shown(browser, "h2")) == 1
    box.send_keys("x")
    assert shown(browser, ".call, h2, #not-found") == ["Nie ma takiego znaku na liście."]
    box.send_keys(Keys.BACKSPACE * 5)
    assert shown(browser, ".call, #not-found") == ["SP5AAA", "SP2BBB", "DL1CCC/P", "SP9CHK"]


def test_english_is_one_click_away_and_stays(browser, visit):
    visit(RESULTS)
    follow(browser, "English")
    follow(browser, "SP5AAA")
    assert "QSOs over time" in shown(browser, "h3")
    follow(browser, "Polski")
    assert "Łączności w czasie" in shown(browser, "h3")


def test_the_qsos_can_be_narrowed_to_the_faults(browser, visit):
    visit(STATION, width=360)
    assert len(shown(browser, ".qsos tbody tr")) == 8
    browser.find_element(By.CSS_SELECTOR, "label[for=only-faults]").click()
    assert shown(browser, ".qsos abbr") == ["RPRT", "PARTNER", "PARTNER", "NO-LOG", "NIL", "RPRT"]
    assert len(shown(browser, ".qsos tbody tr")) == 6


def test_the_correspondents_line_leads_to_it_on_their_page(browser, visit):
    visit(STATION)
    follow(browser, "1512 SP2BBB 59 002")
    [row] = shown(browser, "tr:target")
    assert "Stacja SP5AAA zapisała 59 007 zamiast 59 002." in row


def test_the_charts_bars_are_as_tall_as_their_counts(browser, visit):
    visit("dzien-flagi/2026/statistics.html")
    two, one = (
        browser.find_element(By.CSS_SELECTOR, f"[title^='{time}'] .counted").rect["height"]
        for time in ("15:00", "15:30")
    )
    assert two == pytest.approx(2 * one, abs=2)
    assert one > 20


@pytest.mark.parametrize("page", PAGES)
def test_a_page_fits_a_small_phone_and_loads_without_errors(browser, visit, page):
    visit(page, width=320)
    assert browser.execute_script("return document.documentElement.scrollWidth") == 320
    assert browser.get_log("browser") == []


def test_markup_in_a_name_is_shown_and_not_run(browser, visit):
    visit(RESULTS)
    assert shown(browser, ".name")[1].startswith(MARKUP)
    assert browser.title == "Dzień Flagi Rzeczypospolitej Polskiej 2026"


def test_print_has_every_column_and_no_controls(browser, visit):
    visit(RESULTS)
    text = pdf_text(base64.b64decode(browser.print_page()))
    assert all(words in text for words in ("SP5AAA", "QSO w logu", "Wyniki ostateczne"))
    assert not any(words in text for words in ("Szukaj", "English", "Statystyki", "Pobierz"))
