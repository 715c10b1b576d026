import csv
import io

import pytest

from robot.language import load_language
from robot.publish.tables import results_csv
from robot.scoring.model import Rulings
from tests.publish.editions import entry_of, small


def rows(results, code="pl"):
    text = results_csv(results, load_language(code)).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=";"))


def test_it_is_written_as_polish_excel_reads_it():
    data = results_csv(small(), load_language("pl"))
    assert data.startswith(b"\xef\xbb\xbfKategoria;Miejsce;Znak;")
    assert data.count(b"\r\n") == data.count(b"\n") == 5


def test_a_row_has_the_entrys_figures():
    assert rows(small())[0] == {
        "Kategoria": "SINGLE-OP MIXED",
        "Miejsce": "1",
        "Znak": "SP5AAA",
        "Operator lub klub": "Żaneta Próbna",
        "QSO w logu": "8",
        "Zaliczone": "2",
        "Punkty": "4",
        "Mnożnik": "",
        "Premia": "0",
        "Przed sprawdzeniem": "14",
        "Wynik": "4",
        "Dyplomy": "nr 001/2026, nr 002/2026",
        "Uwagi": "",
    }


def test_checklogs_and_disqualified_entries_have_no_score():
    table = {
        row["Call"]: row for row in rows(small(rulings=Rulings(disqualified={"SP5AAA"})), "en")
    }
    assert [table[call]["Score"] for call in ("SP5AAA", "SP2BBB", "SP9CHK")] == ["", "2", ""]
    assert table["SP5AAA"]["Remarks"] == "disqualified"


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1", "'-1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("\t\r =1+1", "'=1+1"),
        ("Jan\r\n=1+1", "Jan =1+1"),
        ('Klub "A";=1+1', 'Klub "A";=1+1'),
    ],
)
def test_a_name_stays_text_in_one_cell(name, cell):
    results = small()
    entry_of(results, "SP5AAA").name = name
    assert rows(results)[0]["Operator lub klub"] == cell
