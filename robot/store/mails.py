"""Mails as they were downloaded, and what became of each."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from robot.store.database import Database

# `waiting` is an application for an award whose log has not been imported yet.
State = Literal["new", "judged", "unrelated", "aside", "waiting"]


@dataclass(frozen=True)
class Mail:
    id: int
    arrived: datetime
    size: int
    whole: bool  # of one that is too large, only the headers are downloaded
    attempts: int
    error: str


class Mails:
    def __init__(self, database: Database) -> None:
        self.database = database

    def was_seen(self, fingerprint: str, place: str, uid: int) -> bool:
        """Here under this UID, or elsewhere. A twin in the same place may be another mail."""
        sql = "SELECT 1 FROM sightings WHERE fingerprint = ? AND (place != ? OR uid = ?)"
        return bool(self.database.rows(sql, fingerprint, place, uid))

    def note_sighting(self, fingerprint: str, place: str, uid: int) -> None:
        self.database.run("REPLACE INTO sightings VALUES (?, ?, ?)", fingerprint, place, uid)

    def add(self, identity: str, raw: bytes, arrived: datetime, size: int, whole: bool) -> None:
        database = self.database
        with database.transaction():
            if number := database.value("SELECT id FROM mails WHERE identity = ?", identity):
                # A copy may have been given a later time than the mail itself.
                for table, key in (("mails", "id"), ("submissions", "mail_id")):
                    sql = f"UPDATE {table} SET arrived = min(arrived, ?) WHERE {key} = ?"
                    database.run(sql, arrived, number)
            else:
                number = database.insert(
                    "mails", identity=identity, arrived=arrived, size=size, whole=whole
                )
                database.insert("raw_mails", id=number, raw=raw)

    def in_state(self, *states: State) -> list[Mail]:
        """In the order of arrival."""
        marks = ", ".join("?" * len(states))
        return [
            Mail(
                r["id"],
                datetime.fromisoformat(r["arrived"]),
                r["size"],
                bool(r["whole"]),
                r["attempts"],
                r["error"],
            )
            for r in self.database.rows(
                f"SELECT * FROM mails WHERE state IN ({marks}) ORDER BY arrived, id", *states
            )
        ]

    def raw(self, number: int) -> bytes:
        return self.database.value("SELECT raw FROM raw_mails WHERE id = ?", number) or b""

    def count_attempt(self, number: int, change: int = 1) -> None:
        self.database.run("UPDATE mails SET attempts = attempts + ? WHERE id = ?", change, number)

    def settle(self, number: int, state: State, error: str = "") -> None:
        with self.database.transaction():
            sql = "UPDATE mails SET state = ?, error = ?, attempts = 0 WHERE id = ?"
            self.database.run(sql, state, error, number)
            if state == "unrelated":
                self.database.run("DELETE FROM raw_mails WHERE id = ?", number)
