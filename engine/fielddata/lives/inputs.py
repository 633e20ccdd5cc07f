"""The inputs of `life-fit`, and how a file fills them."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from engine.core.inputs import About, Inputs, fields_of
from engine.core.wording import shortened
from engine.fielddata.common import LARGEST, ConfidenceField
from engine.fielddata.units import unit_in
from engine.tables.files import read_grids
from engine.tables.flags import AboutFlag
from engine.tables.loading import LoadedData, loaded_table
from engine.tables.options import ReadOptions

_FAILED = (
    *("f", "failed", "fail", "fails", "failure", "broken", "dead", "died", "death", "lost", "loss", "destroyed"),
    *("uncensored", "notcensored", "exact", "event"),
)
_RUNNING = (
    *("s", "c", "suspended", "suspension", "susp", "censored", "rightcensored", "running", "stillrunning"),
    *("survived", "survivor", "surviving", "alive", "ok", "working", "operating", "inservice", "unfailed"),
    *("notfailed", "nofailure", "runout"),
)
_UNCLEAR = ("censor", "censoring", "cens")
_ABOUT_FAILED = AboutFlag(
    "Failed",
    help="Yes if it failed at this time. No if it was still running, or was withdrawn for another reason.",
    synonyms=(
        *("failure", "fail", "event", "status", "state", "outcome", "result", "f/s", "f or s", "state f or s"),
        *("censored", "right censored", "is censored", "is failed", "suspended", "suspension", "survived", "running"),
        *("dead", "lost", "delta", "uncensored", *_UNCLEAR),
    ),
    yes_means="failed",
    no_means="still running",
    yes_words=_FAILED,
    no_words=_RUNNING,
    unclear_headers=_UNCLEAR,
)


class Observation(Inputs):
    time: Annotated[
        float,
        About(
            "Time",
            help="The item's age when it failed, or when it was last seen running.",
            at_least=1e-9,
            at_most=LARGEST,
            synonyms=(
                *("life", "lifetime", "age", "t", "ttf", "time to failure", "failure time", "duration", "usage"),
                *("hours", "days", "months", "km", "miles", "mileage", "distance", "rounds", "cycles"),
                *("operating hours", "engine hours", "flight hours"),
            ),
        ),
    ]
    failed: Annotated[bool, _ABOUT_FAILED, BeforeValidator(_ABOUT_FAILED.from_word)] = True
    count: Annotated[
        int,
        About(
            "Items",
            help="How many items this row stands for.",
            at_least=0,
            at_most=10**7,
            synonyms=("n", "quantity", "qty", "frequency", "freq", "number in state"),
        ),
    ] = 1


class LifeInputs(Inputs):
    time_unit: Annotated[str, About("Unit of time", help="Such as hours, days, km or rounds.")] = ""
    observations: Annotated[
        list[Observation],
        About(
            "Lives",
            help="List the items that are still running too. Without them the life comes out too short.",
            rows=(1, 1_000_000),
            explain=True,
        ),
    ]
    confidence: ConfidenceField = 0.95

    @property
    def unit(self) -> str:
        return shortened(self.time_unit.strip(), 24)


def load_lives(path: Path, options: ReadOptions) -> LoadedData:
    table = fields_of(LifeInputs)["observations"]
    loaded, reading = loaded_table(table, path, read_grids(path, options), options)
    unit = unit_in(reading.header_of("time"))
    return replace(loaded, defaults={"time_unit": unit} if unit else {})
