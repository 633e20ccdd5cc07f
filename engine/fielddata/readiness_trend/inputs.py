"""The inputs of `readiness-trend`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import quoted
from engine.fielddata.fields import MAX_MEASUREMENT, ConfidenceField

MAX_PERIODS = 5000
"""Over thirteen years of days. Every step of the search works through them all."""


class ReadinessPeriod(Inputs):
    """What was reported for one period."""

    period: Annotated[
        str,
        About(
            "Period",
            help="A whole number, a date, or a month such as Jan 2024. Other names are taken in the order given.",
            synonyms=("month", "week", "quarter", "date", "day", "time", "t"),
            names_a_row=True,
        ),
    ]
    readiness: Annotated[
        float | None,
        About(
            "Readiness",
            "%",
            "Leave it blank where nothing was reported.",
            at_least=0,
            at_most=MAX_MEASUREMENT,
            synonyms=("ready", "availability", "alert availability", "mc", "mc rate", "fmc", "or rate", "ao"),
        ),
    ] = None
    activity: Annotated[
        float | None,
        About(
            "Activity",
            help="How hard the fleet was worked, such as its flying hours or miles.",
            at_least=-MAX_MEASUREMENT,
            at_most=MAX_MEASUREMENT,
            synonyms=("flying hours", "flight hours", "hours", "miles", "km", "sorties", "usage", "optempo"),
            is_usage=True,
            adds_up=True,
        ),
    ] = None


class Intervention(Inputs):
    """A change of policy: when it came, and the form that its effect is taken to have."""

    name: Annotated[
        str,
        About(
            "Change", help="What the results call this change of policy.", synonyms=("intervention", "policy", "event")
        ),
    ]
    from_period: Annotated[str, About("From", help="Its first period.", synonyms=("start",))]
    to_period: Annotated[
        str | None, About("To", help="The last period of a step or pulse, or of a rise.", synonyms=("end",))
    ] = None
    form: Annotated[
        Literal["step", "pulse", "ramp", "staircase"],
        About(
            "Form",
            help="A step shifts the level for good, and a pulse for one period. A ramp adds as much again in every "
            "period, and a staircase every few periods. Both keep what they have reached.",
            choices={"step": "Step", "pulse": "Pulse", "ramp": "Ramp", "staircase": "Staircase"},
            synonyms=("shape", "type"),
        ),
    ] = "step"
    every: Annotated[
        int | None,
        About(
            "Every",
            "periods",
            help="The number of periods from one stair of the staircase to the next.",
            at_least=1,
            at_most=MAX_PERIODS,
            when=("form", ("staircase",)),
        ),
    ] = None


class NoiseOrders(Inputs):
    """The orders of the seasonal ARIMA noise."""

    ar: Annotated[
        int, About("Autoregressive terms", help="p: how many past periods carry over.", at_least=0, at_most=4)
    ] = 1
    differences: Annotated[
        int, About("Differences", help="d: use 1 if readiness wanders with no level.", at_least=0, at_most=2)
    ] = 0
    ma: Annotated[int, About("Moving-average terms", help="q: how many past shocks linger.", at_least=0, at_most=4)] = 0
    season: Annotated[
        int,
        About(
            "Length of a season",
            "periods",
            help="After how many periods the seasons repeat: 12 for months, or 4 for quarters.",
            at_least=2,
            at_most=53,
        ),
    ] = 12
    seasonal_ar: Annotated[int, About("Seasonal autoregressive", help="P", at_least=0, at_most=2)] = 0
    seasonal_differences: Annotated[int, About("Seasonal differences", help="D", at_least=0, at_most=1)] = 0
    seasonal_ma: Annotated[int, About("Seasonal moving-average", help="Q", at_least=0, at_most=2)] = 0


class TrendInputs(Inputs):
    """A record of readiness, the changes made during it, and what else the model allows for."""

    interventions: Annotated[
        list[Intervention], About("Changes", help="The headline is about the first.", rows=(1, 20), row_name="row")
    ]
    series: Annotated[
        list[ReadinessPeriod],
        About(
            "Record",
            help="A row for each period, with its readiness and, if you have it, its activity.",
            rows=(10, MAX_PERIODS),
            row_name="row",
        ),
    ]
    activity_lags: Annotated[
        int,
        About("Activity lingers", "periods", "How many later periods feel one period's work.", at_least=0, at_most=12),
    ] = 0
    activity_decay: Annotated[
        bool, About("And then dies away", help="Fit the share of its effect that is left a period later.", rare=True)
    ] = False
    drift: Annotated[bool, About("Allow a steady drift", help="As from the ageing of the fleet.", rare=True)] = False
    log_readiness: Annotated[
        bool, About("Log of readiness", help="Effects then multiply readiness, and do not add to it.", rare=True)
    ] = False
    log_activity: Annotated[
        bool,
        About(
            "Log of activity",
            help="Readiness then responds to a percentage change in activity, and not to an amount.",
            rare=True,
        ),
    ] = False
    confidence: ConfidenceField = 0.95
    noise: Annotated[
        NoiseOrders,
        About("Noise", help="How one period's ups and downs carry over into the next, as an ARIMA model.", rare=True),
    ] = NoiseOrders()

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        taken = set()
        for row, change in enumerate(self.interventions):
            if change.name in taken:
                raise FieldError(("interventions", row, "name"), f"must not be {quoted(change.name)}, which is taken")
            taken.add(change.name)
        return self

    @model_validator(mode="after")
    def _check_logarithms(self) -> Self:
        if self.log_readiness:
            self._check_positive("readiness")
        if self.log_activity:
            self._check_positive("activity")
        return self

    def _check_positive(self, field: str) -> None:
        for row, period in enumerate(self.series):
            value = getattr(period, field)
            if value is not None and value <= 0:
                raise FieldError(("series", row, field), "must be above 0 to have a logarithm")
