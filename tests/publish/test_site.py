"""What the pages say."""

import json
from dataclasses import replace
from urllib.parse import urlsplit

import pytest

from robot.cabrillo.reader import read_log
from robot.cabrillo.writer import write_log
from robot.errors import UserError
from robot.language import LANGUAGES
from robot.publish import site as site_package
from robot.publish.cup import all_standings
from robot.publish.site.statistics import timeline
from robot.rules.library import load
from robot.scoring.model import Rulings
from robot.tomlfile import read_toml
from tests.publish.editions import Page, entry_of, files_in, invented, received, results_of, small


def test_results_are_listed_by_category_and_place(publish):
    text = Page(publish(small()) / "index.html").text
    assert "Wyniki ostateczne" in text
    assert "1 SP5AAA Żaneta Próbna 8 2 14 4 2 SP2BBB 3 1 5 2 3 DL1CCC/P 1 0 2 0 CHECKLOG" in text


def test_a_stations_page_explains_each_qso_beside_the_other_line(publish):
    text = Page(publish(small()) / "stations/sp5aaa.html").text
    for words in (
        "3535 CW 1501 SP5AAA 599 001 SP2BBB 599 001 3535 CW 1501 SP2BBB 599 001 SP5AAA 599 001 "
        "Zaliczona 2",
        "3720 PH 1512 SP2BBB 59 002 SP5AAA 59 002 Błędny raport RPRT "
        "Stacja SP2BBB nadała 59 002, a zapisano 59 007.",
        "Nie mamy przyjętego logu stacji SP7ZZZ.",
        "Jak inni błędnie odebrali tę stację",
        "DL1CCC/P SP5AAA SP5AAB",
    ):
        assert words in text


def test_the_english_page_says_the_same(publish):
    text = Page(publish(small()) / "stations/sp5aaa.en.html").text
    assert "SP2BBB sent 59 002, which was logged as 59 007." in text


def test_the_diplomas_are_those_that_are_mailed(publish, press):
    results = small()
    folder = publish(results)
    links = [link for link in Page(folder / "stations/sp5aaa.html").links if link.endswith(".pdf")]
    mailed = press.for_entry(results, entry_of(results, "SP5AAA"))
    assert [(folder / "stations" / link).read_bytes() for link in links] == list(mailed.values())


def test_provisional_results_say_so_and_have_no_diplomas(publish):
    folder = publish(small("provisional"))
    assert "Wyniki wstępne" in Page(folder / "stations/sp5aaa.html").text
    assert not list(folder.rglob("*.pdf"))


def test_a_disqualified_entry_is_marked_and_has_no_score(publish):
    folder = publish(small(rulings=Rulings(disqualified={"SP5AAA"})))
    assert "– SP5AAA Żaneta Próbna dyskwalifikacja 8 2 14 –" in Page(folder / "index.html").text
    assert "Komisja zdyskwalifikowała" in Page(folder / "stations/sp5aaa.html").text


def test_statistics_leave_checklogs_out(publish):
    text = Page(publish(small()) / "statistics.html").text
    assert "Nadesłane logi 4 QSO w logach 12 Zaliczone 3 Niezaliczone 9" in text
    assert "80m CW 5 3 6" in text
    assert "nie przysłały logu SP7ZZZ 2" in text
    assert "część punktów" not in text


def test_statistics_say_when_faulty_qsos_earn_points(publish):
    results = small()
    entry_of(results, "SP5AAA").qsos[1].points = 1
    text = Page(publish(results) / "statistics.html").text
    assert "Zaliczone 4" in text
    assert "część punktów" in text


def test_the_chart_counts_the_periods_qsos_in_round_steps():
    results = small(more_qsos=["3535 CW 2026-05-02 1700 SP5AAA 599 009 SP3LAT 599 001"])
    chart = timeline(results, entry_of(results, "SP5AAA").qsos)
    assert (chart.minutes, len(chart.bars)) == (5, 24)
    assert [(bar.label, bar.counted, bar.lost) for bar in chart.bars[:3]] == [
        ("15:00", 1, 0),
        ("15:05", 0, 0),
        ("15:10", 0, 1),
    ]
    assert sum(bar.total for bar in chart.bars) == 8


def test_json_has_the_standings(publish):
    content = json.loads((publish(small()) / "results.json").read_bytes())
    assert (content["contest"], content["year"], content["standing"]) == (
        "dzien-flagi",
        2026,
        "final",
    )
    assert [(e["callsign"], e["place"], e["score"]) for e in content["entries"]] == [
        ("SP5AAA", 1, 4),
        ("SP2BBB", 2, 2),
        ("DL1CCC/P", 3, 0),
        ("SP9CHK", None, None),
    ]


def test_a_published_log_reads_back(publish):
    log = read_log((publish(small()) / "logs/dl1ccc-p.cbr").read_bytes())
    assert (log.callsign, [qso.call for qso in log.qsos]) == ("DL1CCC/P", ["SP5AAB"])


@pytest.mark.parametrize(("closed", "words"), [(False, "Termin nadsyłania"), (True, "minął")])
def test_before_the_results_there_is_only_the_list_of_logs(publish, closed, words):
    folder = publish(received=[received(small(), closed)])
    text = Page(folder / "index.html").text
    assert words in text
    assert "4 maja 2026 r., godz. 17:00 UTC" in text
    assert "SP5AAA SINGLE-OP MIXED 2026-05-02 17:00" in text
    assert files_in(folder) == {"index.html", "index.en.html", ".logrobot-files"}


def test_an_empty_site_and_an_edition_without_logs_are_written(publish, site):
    publish()
    assert "Nie ma jeszcze logów" in Page(site / "index.html").text
    folder = publish(results_of("dzien-flagi", 2026, []))
    assert "Nadesłane logi 0" in Page(folder / "statistics.html").text


def test_the_front_page_leads_to_the_latest_year_and_to_past_ones(publish, site):
    publish(small(year=2024), small(year=2025), received=[received(small())])
    page = Page(site / "index.html")
    assert "Polskiej 2026 Przyjmujemy logi · 4 stacje" in page.text
    assert "Poprzednie lata: 2025 2024" in page.text


@pytest.mark.parametrize(
    ("method", "confirmed", "words"),
    [
        ("sum", False, "Klasyfikacja nieoficjalna. Metoda: suma wyników ze wszystkich"),
        ("percent", True, "Klasyfikacja. Metoda: suma wyników wyrażonych w procentach"),
    ],
)
def test_the_cup_names_its_method_and_is_unofficial_until_confirmed(
    publish, site, method, confirmed, words
):
    cup = load("puchar-warszawy").model_copy(update={"method": method, "confirmed": confirmed})
    results = invented(cup.contests[0])
    [standings] = all_standings([cup], [results])
    publish(results, cups=[standings])
    text, best = Page(site / "puchar-warszawy/2026/index.html").text, standings.rows[0]
    assert words in text
    assert f"1 {best.callsign} {best.total:g} {best.total:g}" in text
    assert "jeszcze dojdą do klasyfikacji: 1." in text


def test_every_link_leads_to_a_file_of_the_site(publish, site):
    cup = load("puchar-warszawy")
    published = [small(), invented(cup.contests[0]), invented("zawody-warszawskie")]
    due = [received(small(year=2027))]
    publish(*published, received=due, cups=all_standings([cup], published))
    linked = set()
    for path in site.rglob("*.html"):
        for link in map(urlsplit, set(Page(path).links) - {"data:,"}):
            assert not (link.scheme or link.netloc or link.path.startswith("/")), link
            linked.add((path.parent / link.path).resolve().relative_to(site.resolve()).as_posix())
    assert linked == {name for name in files_in(site) if not name.endswith(".logrobot-files")}


def test_calls_that_give_one_file_name_still_get_a_page_each(publish):
    results = small()
    results.entries.append(replace(entry_of(results, "SP9CHK"), callsign="DL1CCC-P"))
    pages = sorted((publish(results) / "stations").glob("dl1ccc*.en.html"))
    assert [Page(page).text.split()[0] for page in pages] == ["DL1CCC-P", "DL1CCC/P"]


def test_both_languages_have_the_same_sentences(request):
    folder = request.config.rootpath.joinpath(*site_package.__name__.split("."))
    polish, english = (read_toml(folder / f"{code}.toml") for code in LANGUAGES)
    assert {k: list(v) for k, v in polish.items()} == {k: list(v) for k, v in english.items()}


def test_an_organiser_can_replace_sentences_and_files(publish, site, tmp_path):
    own = tmp_path / "own"
    (own / "site").mkdir(parents=True)
    (own / "pl.toml").write_text('[site]\ntitle = "Zawody klubowe"')
    (own / "site/logrobot.css").write_text("body { color: navy }")
    (own / "site/statistics.html").write_bytes("Łącznie {{ stats.overall.total }}".encode("cp1250"))
    folder = publish(small(), templates_dir=own)
    assert "Zawody klubowe" in Page(site / "index.html").text
    assert (site / "logrobot.css").read_text() == "body { color: navy }"
    assert Page(folder / "statistics.html").text == "Łącznie 12"


@pytest.mark.parametrize("source", ["{% if %}", "{{ nothing.here }}"])
def test_a_broken_own_template_is_named(publish, tmp_path, source):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/home.html").write_text(source)
    with pytest.raises(UserError, match=r"home\.html cannot be used"):
        publish(templates_dir=tmp_path)


def test_a_listener_gets_a_page_and_keeps_a_checklogs_exchange_private(publish):
    def log(call, category, qso):
        header = {"CALLSIGN": call, "CATEGORY": category}
        return write_log(header, [f"3535 CW 2026-05-03 1501 {qso}"])

    logs = [
        log("SP5AAA", "B", "SP5AAA 599 001 RWM SP9CHK 599 001 GKA"),
        log("SP9CHK", "CHECKLOG", "SP9CHK 599 876 GKA SP5AAA 599 001 RWM"),
        log("SP5-25-0123", "G", "SP5AAA 599 001 RWM SP9CHK 599 001 GKA"),
    ]
    folder = publish(results_of("zawody-warszawskie", 2026, logs))
    text = Page(folder / "stations/sp5-25-0123.html").text
    assert "Kategoria: G (Nasłuchowcy)" in text
    assert "SP5AAA 599 001 RWM SP9CHK 599 001 GKA Błędny raport" in text
    assert "876" not in text


def test_multipliers_are_shown_only_where_a_contest_has_them(publish):
    assert "Mnożnik" not in Page(publish(small()) / "index.html").text
    results = invented("nrau-baltic-cw", 2022)
    best = results.entries[0]
    text = Page(publish(results) / "index.html").text
    assert f"{best.counted} {best.multipliers} {best.claimed_score} {best.score}" in text
