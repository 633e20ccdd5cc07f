"""The inputs of `life-fit`."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ModelWrapValidatorHandler, PrivateAttr, field_serializer, model_validator

from engine.core.columns import Columns
from engine.core.inputs import About, Inputs
from engine.core.interruption import interruptible
from engine.core.raw import Raw
from engine.fielddata.fields import MAX_MEASUREMENT, ConfidenceField, unit_as_shown
from engine.fielddata.files import lives
from engine.tables.draft import AboutTable
from engine.tables.flags import AboutFlag

_FAILED = (
    *("f", "failed", "fail", "fails", "failure", "broken", "dead", "died", "death", "lost", "loss", "destroyed"),
    *(
        "uncensored",
        "notcensored",
        "exact",
        "event",
        "failures",
        "observed",
        "complete",
        "exactfailure",
        "breakdown",
        "defective",
    ),
    *("ausfall", "ausgefallen", "defekt", "panne", "défaillance", "defaillance", "fallo", "falla"),
)
_RUNNING = (
    *("s", "c", "suspended", "suspension", "susp", "censored", "rightcensored", "running", "stillrunning"),
    *("survived", "survivor", "surviving", "alive", "ok", "working", "operating", "inservice", "unfailed"),
    *("notfailed", "nofailure", "runout", "right", "r", "rc", "rightcens", "cens", "uf", "nf", "unfail", "nofail"),
    *("nonfailure", "suspend", "suspensions", "survivors", "withdrawn", "operational", "serviceable", "installed"),
    *("intact", "functioning", "zensiert", "censure", "censurado"),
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
    far_synonyms=("e", "observed", "event observed", "death", "died", "censor code", "censoring code", "censor status"),
    yes_means="failed",
    no_means="still running",
    yes_words=_FAILED,
    no_words=_RUNNING,
    unclear_headers=_UNCLEAR,
    usual=True,
    never=r"\b(side|size|sex|grade|position|company)\b",
    hints=r"\b(status|state|condition|disposition|outcome|result|censor\w*|cens|event|indicator|flag|zustand|[eé]tat)\b",
    causes=r"\b(mode|cause|mechanism)\b",
    unmistakable=("still (?:running|working|in service)", "suspended", "censored", "not failed", "no failure"),
    vague=("right", "installed", "complete", "operating", "operational", "working", "running", "ok", "loss", "exact"),
    is_often_coded=True,
)


class ObservedLife(Inputs):
    """The age at which one or more items failed, or were last seen running."""

    time: Annotated[
        float,
        About(
            "Time",
            help="The item's age when it failed, or when it was last seen running.",
            at_least=1e-9,
            at_most=MAX_MEASUREMENT,
            synonyms=(
                *("life", "lifetime", "age", "t", "ttf", "time to failure", "failure time", "duration", "usage"),
                *("hours", "days", "months", "km", "miles", "mileage", "distance", "rounds", "cycles"),
                *("operating hours", "engine hours", "flight hours"),
            ),
            far_synonyms=(
                *("state end time", "time to f or s", "time failed", "event time", "survival time", "run time", "tsn"),
                *(
                    "time on wing",
                    "time in service",
                    "time to event",
                    "age at failure",
                    "failure age",
                    "week",
                    "runtime",
                ),
            ),
            is_usage=True,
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
            far_synonyms=(
                "number",
                "units",
                "number of events",
                "number of units",
                "number of items",
                "number in group",
            ),
            signs=r"\b(number|no|num|n) of (?!repair|overhaul|cycle|start|landing|prev|prior|inspect|hour|day|round)"
            r"|\b(count|qty|quantity|freq|frequency|weights|pieces)\b|^w$",
            adds_up=True,
        ),
    ] = 1


class LifeInputs(Inputs):
    """A right-censored record of lives."""

    time_unit: Annotated[
        str, About("Unit of time", help="Such as hours, days, km or rounds.", describes_the_data=True)
    ] = ""
    observations: Annotated[
        Columns[ObservedLife],
        AboutTable(
            "Lives",
            help="List the items that are still running too. Without them the life comes out too short.",
            rows=(1, 1_000_000),
            explain=True,
            arrange=lives.arrange_lives,
            finish=lives.finish_lives,
            questions=lives.QUESTIONS,
        ),
    ]
    confidence: ConfidenceField = 0.95

    _says_which_failed: bool = PrivateAttr(True)

    @property
    def unit(self) -> str:
        """The unit of time, as a report shows it."""
        return unit_as_shown(self.time_unit)

    @property
    def says_which_failed(self) -> bool:
        """Whether any row gave `failed`. The columns cannot tell, since they hold the default in a blank cell."""
        return self._says_which_failed

    @model_validator(mode="wrap")
    @classmethod
    def _note_whether_failed_is_given(cls, raw: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        inputs = validate(raw)
        if isinstance(raw, Mapping):
            inputs._says_which_failed = any(map(_gives_failed, interruptible(raw["observations"])))
        return inputs

    @field_serializer("observations")
    def _as_rows(self, observations: Columns[ObservedLife]) -> list[Raw]:
        """`engine.run` takes these inputs by way of their rows, which must not say more than was given."""
        rows = observations.records()
        if not self.says_which_failed:
            for row in rows:
                del row["failed"]
        return rows


def _gives_failed(row: Raw | ObservedLife) -> bool:
    return "failed" in (row.model_fields_set if isinstance(row, ObservedLife) else row)
