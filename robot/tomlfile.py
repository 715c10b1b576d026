"""TOML files that people edit, read with errors that name the file, the key and the cure."""

import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from robot.errors import UserError
from robot.text import decode


class Section(BaseModel):
    # Hidden input keeps a password typed in the wrong place out of the error.
    model_config = ConfigDict(
        extra="forbid", frozen=True, hide_input_in_errors=True, defer_build=True
    )


Model = TypeVar("Model", bound=Section)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        text, _ = decode(path.read_bytes())
    except OSError as problem:
        raise UserError(f"{path}: cannot be read: {problem.strerror}.") from None
    text = text.replace("\u00a0", " ")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as problem:
        raise UserError(f"{path}: {problem}. {_advice(text, str(problem))}") from None


def _advice(text: str, problem: str) -> str:
    where = re.search(r"line (\d+)", problem)
    line = text.split("\n")[int(where[1]) - 1] if where else ""
    if text.startswith("{\\rtf") or text.startswith("PK"):
        return "This is a word processor's file: save it as plain text, for example in Notepad."
    if re.search("[„”“‘’]", line):
        return 'That line has curly quotes: type straight ones (") instead.'
    if "\\" in line:
        return "Write a Windows path with / or in single quotes: 'C:\\logrobot\\data'."
    if "overwrite" in problem or "twice" in problem:
        return "That key or [section] is given twice: keep one."
    if re.search(r"=\s*\d+[./-]\d+[./-]\d+", line):
        return "Write a date as year-month-day, such as 2027-05-02."
    return 'Each setting is written as: key = "value".'


def validate(model: type[Model], content: dict[str, Any], path: Path) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as problem:
        faults = [
            _describe(fault["loc"], fault["type"], fault["msg"]) for fault in problem.errors()
        ]
        raise UserError(f"{path}: " + "\n  ".join(faults)) from None


def _describe(location: tuple[int | str, ...], kind: str, message: str) -> str:
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in location).lstrip(".")
    if kind in ("extra_forbidden", "unexpected_keyword_argument"):
        return f"{key}: unknown key. Check its spelling, and which [section] it stands under."
    if kind == "missing":
        return f"{key}: this key is missing."
    if kind == "list_type":
        return f'{key}: write a list, in square brackets: ["one", "another"].'
    key, message = key.removesuffix(".[key]"), message.removeprefix("Value error, ")
    message += " (PH stands for SSB)" if "'PH'" in message else ""
    return f"{key}: {message}." if key else f"{message}."
