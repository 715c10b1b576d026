"""An organiser's own pictures, template and wording."""

from pathlib import Path

import pytest
import typst

from robot.errors import UserError
from robot.publish.diplomas import DiplomaPress
from robot.rules.library import load
from tests.publish.editions import pdf_pages, pdf_text

READS_FIELDS = "#let d = json(bytes(sys.inputs.diploma))\n"


@pytest.fixture
def own(tmp_path):
    (tmp_path / "dyplomy ż" / "dzien-flagi").mkdir(parents=True)
    return tmp_path / "dyplomy ż"


def png(width):
    page = f"#set page(width: {width}pt, height: 10pt, margin: 0pt, fill: red)"
    return typst.compile(page.encode(), format="png", ppi=72, ignore_system_fonts=True)


def sample(press, contest="dzien-flagi"):
    return next(iter(press.preview(load(contest), 2026).values()))


def picture_widths(pdf):
    objects = [item.get_object() for item in pdf_pages(pdf)[0]["/Resources"]["/XObject"].values()]
    return sorted(item["/Width"] for item in objects if item["/Subtype"] == "/Image")


def test_a_contests_subfolder_overrides_file_by_file(own):
    for name, width in {"logo.png": 11, "Background.PNG": 12, "signature.png": 13}.items():
        (own / name).write_bytes(png(width))
    (own / "dzien-flagi" / "logo.png").write_bytes(png(21))
    press = DiplomaPress(own)
    assert picture_widths(sample(press)) == [12, 13, 21]
    assert picture_widths(sample(press, "powstania-slaskie")) == [11, 12, 13]


def test_the_folder_may_be_a_relative_path(own, monkeypatch):
    (own / "logo.png").write_bytes(png(11))
    monkeypatch.chdir(own.parent)
    assert picture_widths(sample(DiplomaPress(Path(own.name)))) == [11]


def test_a_changed_picture_is_used_without_a_restart(own):
    press = DiplomaPress(own)
    for width in (11, 400):
        (own / "logo.png").write_bytes(png(width))
        assert picture_widths(sample(press)) == [width]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_an_own_template_gets_the_fields_however_it_was_saved(own, encoding):
    source = READS_FIELDS + "Własny wzór: #d.heading, #d.facts.last().value"
    (own / "dzien-flagi" / "diploma.typ").write_bytes(source.replace("\n", "\r\n").encode(encoding))
    press = DiplomaPress(own)
    assert pdf_text(sample(press)) == "Własny wzór: DYPLOM ZWYCIĘZCY, 624 punkty"
    assert "Własny" not in pdf_text(sample(press, "powstania-slaskie"))


def test_an_own_template_can_use_other_files_of_the_folder(own):
    (own / "herb.png").write_bytes(png(31))
    (own / "diploma.typ").write_text('#image("/herb.png")')
    assert picture_widths(sample(DiplomaPress(own))) == [31]


def test_a_sentence_can_be_changed(own):
    (own / "pl.toml").write_text('[diploma]\nlead = "dla stacji"')
    assert "DYPLOM ZWYCIĘZCY dla stacji" in pdf_text(sample(DiplomaPress(own)))


def test_a_broken_template_is_named_with_its_line_and_cause(own):
    (own / "diploma.typ").write_text(READS_FIELDS + "#d.surname")
    with pytest.raises(UserError, match=r"diploma\.typ, line 2: .*surname"):
        sample(DiplomaPress(own))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("logo.png", b"not a picture"),
        ("logo.png", png(300)[:-40]),
        ("background.jpg", b"\xff\xd8\xff\xe0 cut short"),
        ("signature.svg", b"<svg"),
        ("signature.png", b""),
    ],
    ids=["text", "cut-png", "cut-jpeg", "cut-svg", "empty"],
)
def test_a_broken_picture_is_named(own, name, content):
    (own / name).write_bytes(content)
    with pytest.raises(UserError, match=rf"{name}: the picture cannot be used: \w+"):
        sample(DiplomaPress(own))


def test_a_picture_of_an_unusable_type_is_named_rather_than_ignored(own):
    (own / "logo.bmp").write_bytes(b"BM")
    with pytest.raises(UserError, match=r"logo\.bmp: .*PNG"):
        sample(DiplomaPress(own))


def test_a_missing_folder_gives_the_shipped_design(press, tmp_path):
    assert sample(DiplomaPress(tmp_path / "absent")) == sample(press)
