"""The inputs of the `spares-kit` analysis."""

from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs
from engine.core.measures import Measure
from engine.core.wording import number
from engine.planning.common import GREATEST_COST, IN_CURRENCY, LEAST_COST

MAX_FAILURES = 2000
"""Of one part, on average, in the mission or in one run of short lives."""

Resource = Literal["cost", "weight", "volume"]
RESOURCES: tuple[Resource, ...] = get_args(Resource)
MEASURE_OF: dict[Resource, Measure] = {"cost": "currency", "weight": "weight", "volume": "volume"}

_HYPEREXPONENTIAL = ("law", ("hyperexponential",))


def _rate(label: str, whose: str) -> About:
    return About(label, "a day", f"The failure rate of {whose}.", at_least=1e-9, at_most=1e6, when=_HYPEREXPONENTIAL)


def _bulk(resource: Resource, *synonyms: str) -> About:
    meaning = "Of one spare, in the unit of its limit."
    return About(
        resource.capitalize(), help=meaning, at_least=0, at_most=1e12, synonyms=synonyms, measure=MEASURE_OF[resource]
    )


def _limit(resource: Resource) -> About:
    meaning = "For all the spares together. Leave it blank for no limit."
    return About(f"{resource.capitalize()} limit", help=meaning, at_least=0, at_most=1e15, measure=MEASURE_OF[resource])


class Part(Inputs):
    name: Annotated[str, About("Part", synonyms=("item", "part name", "nomenclature", "description", "nsn"))]
    law: Annotated[
        Literal["exponential", "erlang", "hyperexponential"],
        About(
            "Law",
            help="Exponential: failures come at random. Erlang: the part wears out. Hyperexponential: the stock is "
            "a mix of sound parts and ones that fail early.",
            choices={"exponential": "Exponential", "erlang": "Erlang", "hyperexponential": "Hyperexponential"},
            synonyms=("distribution", "life law"),
        ),
    ] = "exponential"
    mean_life: Annotated[
        float | None,
        About(
            "Mean life",
            "days",
            "How long one lasts in use, on average.",
            at_least=1e-6,
            at_most=1e9,
            when=("law", ("exponential", "erlang")),
            synonyms=("mtbf", "mttf", "life", "mean time between failures"),
        ),
    ] = None
    cost: Annotated[
        float,
        About(
            "Cost",
            help=f"Of one spare. {IN_CURRENCY}",
            at_least=LEAST_COST,
            at_most=GREATEST_COST,
            synonyms=("unit cost", "price", "unit price"),
            measure="currency",
        ),
    ]
    weight: Annotated[float | None, _bulk("weight", "unit weight", "mass")] = None
    volume: Annotated[float | None, _bulk("volume", "unit volume", "cube")] = None
    stages: Annotated[
        int | None,
        About(
            "Stages",
            help="The more stages of wear, the more alike the lives. With 1 the law is exponential.",
            at_least=1,
            at_most=100,
            when=("law", ("erlang",)),
        ),
    ] = None
    share: Annotated[
        float | None,
        About(
            "Share",
            help="The share of these parts that fail at rate 1.",
            at_least=0,
            at_most=1,
            percent=True,
            when=_HYPEREXPONENTIAL,
        ),
    ] = None
    rate_1: Annotated[float | None, _rate("Rate 1", "that share")] = None
    rate_2: Annotated[float | None, _rate("Rate 2", "the rest")] = None

    @property
    def mixture(self) -> list[tuple[float, float]]:
        """The shares and rates of a hyperexponential life."""
        assert self.share is not None
        assert self.rate_1
        assert self.rate_2
        return [(self.share, self.rate_1), (1 - self.share, self.rate_2)]

    @property
    def expected_life(self) -> float:
        if self.law == "hyperexponential":
            return sum(share / rate for share, rate in self.mixture)
        assert self.mean_life
        return self.mean_life


class Limits(Inputs):
    cost: Annotated[float | None, _limit("cost")] = None
    weight: Annotated[float | None, _limit("weight")] = None
    volume: Annotated[float | None, _limit("volume")] = None

    @property
    def given(self) -> dict[Resource, float]:
        return {name: limit for name in RESOURCES if (limit := getattr(self, name)) is not None}


class KitInputs(MeasuredInputs):
    mission_time: Annotated[
        float, About("Mission", "days", "The time in use with no resupply.", at_least=1e-6, at_most=1e6)
    ]
    goal: Annotated[
        Literal["target", "limits"],
        About("Goal", choices={"target": "Cheapest kit for a target", "limits": "Most reliable kit within limits"}),
    ] = "target"
    reliability: Annotated[
        float | None,
        About(
            "Target reliability",
            help="The chance of finishing the mission without running out of any part.",
            at_least=1e-6,
            at_most=0.999999,
            percent=True,
            when=("goal", ("target",)),
        ),
    ] = None
    parts: Annotated[list[Part], About("Parts", help="One of each is in use.", rows=(1, 1000), row_name="part")]
    limits: Annotated[Limits, About("Limits", help="They bind the kit under either goal.")] = Limits()

    @property
    def target(self) -> float | None:
        return self.reliability if self.goal == "target" else None

    @model_validator(mode="after")
    def _limits_can_be_applied(self) -> Self:
        limits = self.limits.given
        if self.goal == "limits" and not limits:
            raise FieldError(("limits", "cost"), "is needed, or a limit on weight or volume")
        for place, part in enumerate(self.parts):
            for name in limits:
                if getattr(part, name) is None:
                    raise FieldError(("parts", place, name), f"is needed when there is a {name} limit")
        return self

    @model_validator(mode="after")
    def _failures_can_be_counted(self) -> Self:
        for place, part in enumerate(self.parts):
            failures, field = self.mission_time / part.expected_life, "mean_life"
            if part.law == "hyperexponential":
                (slow_share, _), (_, fast_rate) = sorted(part.mixture, key=lambda pair: pair[1])
                failures = max(failures, min(fast_rate * self.mission_time, 10 / max(slow_share, 1e-300)))
                field = "rate_1" if fast_rate == part.rate_1 else "rate_2"
            if failures > MAX_FAILURES:
                raise FieldError(
                    ("parts", place, field),
                    f"gives some {number(failures, 2)} failures in the mission, and the most is {MAX_FAILURES:,}",
                )
        return self
