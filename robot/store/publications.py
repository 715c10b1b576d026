"""Results, kept exactly as they were published."""

import zlib
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from pydantic import TypeAdapter

from robot.publish.results import Results
from robot.store.database import Database


@dataclass(frozen=True)
class Publication:
    id: int
    standing: str
    revision: int
    published_at: datetime
    basis: str  # the logs and decisions that it was made from


@cache
def _adapter() -> TypeAdapter[Results]:
    return TypeAdapter(Results)


class Publications:
    def __init__(self, database: Database) -> None:
        self.database = database

    def add(self, results: Results, basis: str) -> int:
        return self.database.insert(
            "publications",
            contest=results.contest,
            year=results.year,
            standing=results.standing,
            revision=results.revision,
            published_at=results.published_at,
            basis=basis,
            document=zlib.compress(_adapter().dump_json(results)),
        )

    def latest(self) -> dict[tuple[str, int], Publication]:
        sql = "SELECT id, contest, year, standing, revision, published_at, basis FROM publications"
        return {
            (contest, year): Publication(
                number, standing, revision, datetime.fromisoformat(at), basis
            )
            for number, contest, year, standing, revision, at, basis in self.database.rows(
                f"{sql} ORDER BY id"
            )
        }

    def results(self, publication: Publication) -> Results:
        document = self.database.value(
            "SELECT document FROM publications WHERE id = ?", publication.id
        )
        return _adapter().validate_json(zlib.decompress(document))

    def all_results(self, year: int) -> list[Results]:
        return [self.results(p) for key, p in self.latest().items() if key[1] == year]

    def rebase(self, publication: Publication, basis: str) -> None:
        """Records that other logs or decisions give the very same results."""
        self.database.run("UPDATE publications SET basis = ? WHERE id = ?", basis, publication.id)
