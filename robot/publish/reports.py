"""An entrant's check report, as a file."""

from robot import calls
from robot.mail.writer import Writer
from robot.publish.results import EntryResult, Results


def check_report(writer: Writer, results: Results, entry: EntryResult) -> tuple[str, bytes]:
    """Its name and bytes. With a BOM and CRLF, even an old Notepad shows it rightly."""
    code = calls.language_of(entry.callsign)
    text = writer.render("report", code, results=results, entry=entry)
    name = f"raport-{calls.file_stem(entry.callsign)}.txt"
    return name, text.replace("\n", "\r\n").encode("utf-8-sig")
