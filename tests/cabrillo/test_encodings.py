"""Names come out right from a file that does not say what encoding it is in."""

import pytest

from robot.text import decode

POLISH = [
    "Łukasz Próbny",
    "Paweł Bąk",
    "Michał Świątek",
    "Grażyna Ćwiczebna",
    "Józef Gąsior",
    "Klub Łączności",
    "Jaś Koń",
    "Elżbieta Żółć",
    "Jan Jóźwiak",
    "Ewa Szczęśniak",
    "Adam Półtorak",
    "Anna Śliwa",
    "Piotr Zięba",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1250", "iso-8859-2", "cp852"])
@pytest.mark.parametrize("case", [str, str.upper])
def test_polish_names(encoding, case):
    lines = [f"NAME: {case(name)}\n" for name in POLISH]
    assert [decode(line.encode(encoding))[0] for line in lines] == lines


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Иван Пробный", "utf-8"),
        ("Иван Пробный", "windows-1251"),
        ("Jürgen Müßig", "windows-1252"),
        ("Jiří Zkušební", "windows-1250"),
        ("Ștefan Probă", "utf-8"),
    ],
)
def test_foreign_names(name, encoding):
    assert decode(f"NAME: {name}".encode(encoding))[0] == f"NAME: {name}"


def test_a_line_added_in_another_encoding():
    data = "NAME: Paweł\n".encode() + "CLUB: Łączność\n".encode("windows-1250")
    assert decode(data)[0] == "NAME: Paweł\nCLUB: Łączność\n"


def test_the_utf8_lines_have_no_say_in_the_code_page_of_the_others():
    data = "NAME: Żaneta Źdźbło-Śląska\n".encode() + "CLUB: Citroën".encode("windows-1250")
    assert decode(data)[0].endswith("Citroën")
