"""Seeded properties of the reader."""

from datetime import timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from robot.bands import band_of
from robot.cabrillo.lines import line_reader
from robot.cabrillo.log import ANY_EXCHANGE, Exchange, Qso
from robot.cabrillo.reader import read_log
from robot.cabrillo.writer import qso_fields
from robot.findings import errors
from robot.times import EPOCH
from tests.cabrillo.damage import damaged
from tests.cabrillo.samples import COUNTIES, LOGS, NAME, TAGS

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
one_of = st.sampled_from
FIXTURES = [path.read_bytes() for path in sorted(LOGS.rglob("*.*"))]
TAGS_SENT = {TAGS: ["", "", "RW", "WM"], COUNTIES: ["RWM", "OSE", "NOT", "KKR", "TTN"]}
CALLS = ["SP9XYZ", "3Z0A", "SN100PW", "DL/SQ2AB", "SO5O/P", "HF0POL/5", "RW3AB", "S51A", "9A1A"]


@st.composite
def qsos(draw, expected):
    khz, mode = draw(one_of([3501, 3535, 3799, 7030, 7199])), draw(one_of(["CW", "PH"]))
    sent, received = (
        Exchange(
            draw(one_of(["599", "579", "449"]))[: 3 if mode == "CW" else 2],
            draw(st.integers(1, 998) | one_of([59, 599, 100])),
            draw(one_of(TAGS_SENT[expected])),
        )
        for _ in range(2)
    )
    minute = draw(st.integers(29_000_000, 30_000_000))
    return Qso(0, khz, band_of(khz), mode, minute, "SP5ABC", sent, draw(one_of(CALLS)), received)


def spell_exchange(draw, exchange):
    serial = f"{exchange.serial:0{draw(st.integers(1, 4))}}"
    rst = exchange.rst.replace("599", draw(one_of(["599", "5NN"])))
    if len(serial) == 3 and serial.startswith("0"):
        serial = draw(one_of("0O")) + serial[1:]
        rst += draw(one_of([" ", ""]))
    else:
        rst += " "
    return f"{rst}{serial}{draw(one_of(['', ' ']))}{exchange.tag}".strip()


def spell(draw, qso):
    moment = EPOCH + timedelta(minutes=qso.minute)
    mhz = f"{qso.khz / 1000:.3f}"
    words = [
        "QSO:",
        draw(one_of([str(qso.khz), f"{qso.khz}.0", mhz, mhz.replace(".", ",")])),
        draw(one_of(["CW", "CW-R"] if qso.mode == "CW" else ["PH", "SSB", "LSB"])),
        moment.strftime(draw(one_of(["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y"]))),
        moment.strftime(draw(one_of(["%H%M", "%H:%M"]))),
        qso.own,
        *spell_exchange(draw, qso.sent).split(),
        qso.call.replace("0", draw(one_of("0Ř"))),
        *spell_exchange(draw, qso.received).split(),
        *draw(one_of([[], [], ["0"], ["1"]])),
    ]
    gaps = [draw(one_of([" ", "   ", "\t", "\u00a0"]))] * len(words)
    gaps[draw(st.integers(5, len(words) - 1))] = draw(one_of([" ", "\n"]))  # a mailer's wrap
    line = "".join(word + gap for word, gap in zip(words, gaps, strict=True))
    return draw(one_of([str, str.lower]))(line)


@seeded
@given(st.data(), one_of([TAGS, COUNTIES]))
def test_a_log_in_any_spelling_reads_back_the_same(data, expected):
    written = data.draw(st.lists(qsos(expected), min_size=1, max_size=3))
    lines = ["START-OF-LOG: 3.0", "CALLSIGN: SP5ABC", f"NAME: {NAME}"]
    lines += [spell(data.draw, qso) for qso in written]
    lines += data.draw(one_of([[], ["END-OF-LOG:"], ["END-OF-LOG:", "73, Jan"]]))
    text = "\n".join(lines).replace("\n", data.draw(one_of(["\n", "\r\n", "\r", "\n\n"])))
    encoding = data.draw(one_of(["utf-8", "utf-8-sig", "utf-16", "cp1250", "iso-8859-2", "cp852"]))
    log = read_log(text.encode(encoding), expected)
    assert [qso._replace(line=0) for qso in log.qsos] == written
    assert (log.callsign, log.name, errors(log.findings)) == ("SP5ABC", NAME, [])


@seeded
@given(st.data(), one_of([TAGS, COUNTIES]))
def test_the_quick_way_and_the_lenient_way_agree(data, expected):
    qso = data.draw(qsos(expected))
    reader, fields = line_reader(expected), qso_fields(qso)
    assert reader.read_leniently(0, fields) == (qso, [])
    assert reader.read_regular(0, f"QSO: {fields}") in (qso, None)


@settings(seeded, max_examples=400)
@given(st.binary() | damaged(FIXTURES), one_of([TAGS, COUNTIES, ANY_EXCHANGE]))
def test_any_bytes_give_a_log_or_a_refusal(data, expected):
    log = read_log(data, expected)
    assert errors(log.findings) or (log.callsign and (log.qsos or log.unclaimed))
    warned = {n for f in log.findings if f.code.startswith("unreadable") for n in f.lines}
    assert warned >= log.unread.keys()


@seeded
@given(st.lists(st.text("0123456789 ABNOSPTW/-:.", max_size=60), min_size=1, max_size=5))
def test_no_qso_line_is_dropped_in_silence(endings):
    lines = [f"QSO: 3535 CW 2026-05-02 1501 {ending}" for ending in endings]
    log = read_log("\n".join(["START-OF-LOG: 3.0", *lines]).encode(), TAGS)
    accounted = sorted([*(qso.line for qso in log.qsos), *log.unread])
    assert accounted == list(range(2, len(lines) + 2))
