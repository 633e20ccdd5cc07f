"""The inputs of the `spares-kit` analysis."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs
from engine.core.measures import Measure
from engine.core.wording import number
from engine.planning.fields import about_cost
from engine.planning.models.kit_optimization import RESOURCES, Resource

MAX_FAILURES = 2000
"""Of one part, on average, in the mission or in one run of short lives. More would make the search too slow."""
_LONG_RUN_IN_MEANS = 10
"""A run of short lives is geometric, so one of ten times its mean length is rare."""
_MIN_SHARE = 1e-300
"""Stands for a share of 0 in a division."""

MEASURE_OF: dict[Resource, Measure] = {"cost": "currency", "weight": "weight", "volume": "volume"}

_HYPEREXPONENTIAL = ("law", ("hyperexponential",))


def _about_rate(label: str, whose: str) -> About:
    return About(label, "a day", f"The failure rate of {whose}.", at_least=1e-9, at_most=1e6, when=_HYPEREXPONENTIAL)


def _about_bulk(resource: Resource, *synonyms: str) -> About:
    meaning = "Of one spare, in the unit of its limit."
    return About(
        resource.capitalize(), help=meaning, at_least=0, at_most=1e12, synonyms=synonyms, measure=MEASURE_OF[resource]
    )


def _about_limit(resource: Resource) -> About:
    meaning = "For all the spares together. Leave it blank for no limit."
    return About(f"{resource.capitalize()} limit", help=meaning, at_least=0, at_most=1e15, measure=MEASURE_OF[resource])


class KitPart(Inputs):
    """One part in use: its life law, and what a spare of it takes."""

    name: Annotated[
        str,
        About(
            "Part",
            help="What the results call this part.",
            synonyms=("item", "part name", "nomenclature", "description", "nsn"),
        ),
    ]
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
    cost: Annotated[float, about_cost("Cost", "Of one spare.", synonyms=("unit cost", "price", "unit price"))]
    weight: Annotated[float | None, _about_bulk("weight", "unit weight", "mass")] = None
    volume: Annotated[float | None, _about_bulk("volume", "unit volume", "cube")] = None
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
    rate_1: Annotated[float | None, _about_rate("Rate 1", "that share")] = None
    rate_2: Annotated[float | None, _about_rate("Rate 2", "the rest")] = None

    @property
    def mixture(self) -> list[tuple[float, float]]:
        """The shares and rates of a hyperexponential life."""
        assert self.share is not None
        assert self.rate_1
        assert self.rate_2
        return [(self.share, self.rate_1), (1 - self.share, self.rate_2)]

    @property
    def expected_life(self) -> float:
        """The mean life in days, under any law."""
        if self.law == "hyperexponential":
            return sum(share / rate for share, rate in self.mixture)
        assert self.mean_life
        return self.mean_life


class KitLimits(Inputs):
    """The most that all the spares together may take."""

    cost: Annotated[float | None, _about_limit("cost")] = None
    weight: Annotated[float | None, _about_limit("weight")] = None
    volume: Annotated[float | None, _about_limit("volume")] = None

    @property
    def given(self) -> dict[Resource, float]:
        """The limits that are not blank."""
        limits = {resource: getattr(self, resource) for resource in RESOURCES}
        return {resource: limit for resource, limit in limits.items() if limit is not None}


class KitInputs(MeasuredInputs):
    """A mission, its parts, and what the kit must achieve."""

    mission_time: Annotated[
        float, About("Mission", "days", "The time in use with no resupply.", at_least=1e-6, at_most=1e6)
    ]
    goal: Annotated[
        Literal["target", "limits"],
        About(
            "Goal",
            help="Reach a reliability at the least cost, or get the most reliability within limits on cost, "
            "weight or volume.",
            choices={"target": "Cheapest kit for a target", "limits": "Most reliable kit within limits"},
        ),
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
    parts: Annotated[list[KitPart], About("Parts", help="One of each is in use.", rows=(1, 1000), row_name="part")]
    limits: Annotated[KitLimits, About("Limits", help="They bind the kit under either goal.")] = KitLimits()

    @property
    def target(self) -> float | None:
        """The reliability to reach, or None if the goal is the most reliable kit."""
        return self.reliability if self.goal == "target" else None

    @model_validator(mode="after")
    def _limits_can_be_applied(self) -> Self:
        limits = self.limits.given
        if self.goal == "limits" and not limits:
            raise FieldError(("limits", "cost"), "is needed, or a limit on weight or volume")
        for index, part in enumerate(self.parts):
            for resource in limits:
                if getattr(part, resource) is None:
                    raise FieldError(("parts", index, resource), f"is needed when there is a {resource} limit")
        return self

    @model_validator(mode="after")
    def _failures_can_be_counted(self) -> Self:
        for index, part in enumerate(self.parts):
            failures, field = _failures_to_count(part, self.mission_time)
            if failures > MAX_FAILURES:
                raise FieldError(
                    ("parts", index, field),
                    f"gives some {number(failures, 2)} failures in the mission, and the most is {MAX_FAILURES:,}",
                )
        return self


def _failures_to_count(part: KitPart, mission_time: float) -> tuple[float, str]:
    """Roughly how many failures the part's spares must cover, and the field to blame if they are too many."""
    mean_failures = mission_time / part.expected_life
    if part.law != "hyperexponential":
        return mean_failures, "mean_life"
    (slow_share, _), (_, fast_rate) = sorted(part.mixture, key=lambda share_and_rate: share_and_rate[1])
    run_of_short_lives = min(fast_rate * mission_time, _LONG_RUN_IN_MEANS / max(slow_share, _MIN_SHARE))
    return max(mean_failures, run_of_short_lives), "rate_1" if fast_rate == part.rate_1 else "rate_2"
