"""What the robot has to say about a submission. The sentences are in the language catalogues."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

Severity = Literal["error", "warning", "note"]
_ORDER = {"error": 0, "warning": 1, "note": 2}


@dataclass(frozen=True)
class Finding:
    """One kind of mistake, with every line that has it. Only an error refuses a log."""

    code: str
    severity: Severity
    lines: tuple[int, ...] = ()
    values: dict[str, Any] = field(default_factory=dict)


def error(code: str, lines: Iterable[int] = (), **values: Any) -> Finding:
    return Finding(code, "error", tuple(sorted(lines)), values)


def warning(code: str, lines: Iterable[int] = (), **values: Any) -> Finding:
    return Finding(code, "warning", tuple(sorted(lines)), values)


def note(code: str, lines: Iterable[int] = (), **values: Any) -> Finding:
    return Finding(code, "note", tuple(sorted(lines)), values)


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: _ORDER[finding.severity])


def errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]
