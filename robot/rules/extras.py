"""The shapes of cup files and award files."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from robot.calls import is_call
from robot.rules.contest import Count, Described


class Cup(Described):
    kind: Literal["cup"]
    contests: Annotated[list[str], Field(min_length=1)]
    method: Literal["sum", "percent"] = "sum"
    confirmed: bool = False


class Award(Described):
    kind: Literal["award"]
    station: str
    first_day: date
    last_day: date
    keywords: Annotated[list[str], Field(min_length=1)]
    tolerance_minutes: Count = 15

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        if self.last_day < self.first_day:
            raise ValueError("last_day: it is before first_day")
        if not is_call(self.station):
            raise ValueError("station: write a callsign, in capitals")
        return self
