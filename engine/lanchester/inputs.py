"""The inputs of the `lanchester` analysis."""

from typing import Annotated, Literal, Self

from annotated_types import Interval, Len
from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import AS_NUMBER, AS_ROWS, NUMBER_OR_ROWS, About, Inputs, SeedField
from engine.core.wording import given
from engine.lanchester.forces import Battle, Force
from engine.lanchester.rates import MAX_DAYS, MAX_ROWS, Rate, Step, check_schedule

MAX_UNITS = 1e9
HIGHEST_RATE = 1e6
LIMITS = {"kill_rate": (0, HIGHEST_RATE), "loss_rate": (0, HIGHEST_RATE), "reinforcement": (-MAX_UNITS, MAX_UNITS)}

_Schedule = Annotated[list[Step], Len(1, MAX_ROWS), AS_ROWS]
_Attrition = Annotated[Annotated[float, Interval(ge=0, le=HIGHEST_RATE), AS_NUMBER] | _Schedule, NUMBER_OR_ROWS]
_Flow = Annotated[Annotated[float, Interval(ge=-MAX_UNITS, le=MAX_UNITS), AS_NUMBER] | _Schedule, NUMBER_OR_ROWS]

MapAxis = Literal[
    "x_strength", "x_kill_rate", "x_loss_rate", "x_reinforcement", "x_breakpoint",
    "y_strength", "y_kill_rate", "y_loss_rate", "y_reinforcement", "y_breakpoint",
]  # fmt: skip
LEVER_NAMES = {
    "strength": "strength",
    "kill_rate": "kill rate",
    "loss_rate": "other losses",
    "reinforcement": "reinforcement",
    "breakpoint": "breakpoint",
}
_MAP_AXES = {f"{key}_{lever}": f"Side {key.upper()} {name}" for key in "xy" for lever, name in LEVER_NAMES.items()}


class Side(Inputs):
    name: Annotated[str, About("Name")] = ""
    strength: Annotated[
        float,
        About(
            "Strength",
            help="On day 0. A side that starts at 0 is not beaten while it is still landing.",
            at_least=0,
            at_most=MAX_UNITS,
            slider=1000,
        ),
    ]
    kill_rate: Annotated[
        _Attrition,
        About(
            "Kill rate",
            "per day",
            help="The enemy that each one of this side kills in a day (Taylor's b for X, and a for Y). "
            "With area fire, the fraction of the enemy that each one kills.",
            slider=0.1,
            editor="kill rate",
        ),
    ]
    fire: Annotated[
        Literal["aimed", "area"],
        About(
            "Fire",
            help="Aimed fire kills in proportion to the firers. Area fire kills in proportion to the "
            "firers and to their targets, and so needs a far smaller kill rate.",
            choices={"aimed": "Aimed", "area": "Area"},
        ),
    ] = "aimed"
    loss_rate: Annotated[
        _Attrition,
        About(
            "Other losses",
            "per day",
            help="The fraction of this side lost in a day to the enemy's supporting fire, "
            "sickness and breakdown (β for X, and α for Y).",
            slider=0.1,
            editor="rate",
        ),
    ] = 0
    reinforcement: Annotated[
        _Flow,
        About(
            "Reinforcement",
            "per day",
            help="Arrivals in a day (r for X, and s for Y). Negative for a withdrawal.",
            slider=100,
            editor="rate",
        ),
    ] = 0
    breakpoint: Annotated[
        float,
        About(
            "Breakpoint",
            help="The side is beaten when it has only this many left.",
            at_least=0,
            at_most=MAX_UNITS,
            slider=1000,
        ),
    ] = 0
    breakpoint_share: Annotated[
        float,
        About(
            "Breakpoint share",
            help="The side is beaten when it has only this share of its starting strength left. "
            "If both breakpoints are given, the higher counts.",
            at_least=0,
            below=1,
            percent=True,
            slider=1,
        ),
    ] = 0

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for name, limits in LIMITS.items():
            if isinstance(steps := getattr(self, name), list):
                check_schedule(name, steps, *limits)
        if 0 < self.strength <= self.breakpoint:
            reason = f"must be below the strength of {given(self.strength)}, or the side is beaten before it starts"
            raise FieldError(("breakpoint",), reason)
        return self

    def force(self) -> Force:
        kill_rate, loss_rate, reinforcement = map(Rate.of, (self.kill_rate, self.loss_rate, self.reinforcement))
        area_fire = self.fire == "area"
        return Force(
            self.strength, kill_rate, loss_rate, reinforcement, area_fire, self.breakpoint, self.breakpoint_share
        )


class BattleInputs(Inputs):
    x: Annotated[Side, About("Side X")]
    y: Annotated[Side, About("Side Y", beside="x")]
    duration: Annotated[
        float,
        About(
            "Duration",
            "days",
            help="The battle stops then, if nobody has won.",
            at_least=1e-6,
            at_most=MAX_DAYS,
            slider=100,
        ),
    ]
    goal_side: Annotated[
        Literal["auto", "x", "y"],
        About("What would it take for", choices={"auto": "The side that is losing", "x": "Side X", "y": "Side Y"}),
    ] = "auto"
    goal: Annotated[
        Literal["win", "hold"], About("To", choices={"win": "Win by the day below", "hold": "Hold until the day below"})
    ] = "win"
    goal_day: Annotated[
        float | None, About("Day", help="If blank, the end of the duration.", at_least=1e-6, at_most=MAX_DAYS)
    ] = None
    stochastic: Annotated[
        bool, About("Chance battles", help="Also fight the battle many times, with each loss left to chance.")
    ] = False
    replications: Annotated[
        int, About("Battles to fight", at_least=10, at_most=100_000, when=("stochastic", [True]))
    ] = 2000
    map_across: Annotated[MapAxis, About("Outcome map, across", choices=_MAP_AXES)] = "x_strength"
    map_up: Annotated[MapAxis, About("Outcome map, up", choices=_MAP_AXES)] = "y_strength"
    map_reach: Annotated[
        float,
        About(
            "Outcome map, reach",
            help="Each axis runs from 0 to at least this many times its present value.",
            at_least=1.1,
            at_most=1000,
            rare=True,
        ),
    ] = 2
    formal: Annotated[
        bool,
        About(
            "Carry on past the end",
            help="Also show the formal solution, in which a force can fall below zero and come back.",
            rare=True,
        ),
    ] = False
    seed: SeedField = 1

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.map_up == self.map_across:
            raise FieldError(("map_up",), "must differ from the input that runs across")
        for key, side in (("x", self.x), ("y", self.y)):
            for name, (_, highest) in LIMITS.items():
                _check_power_laws((key, name), getattr(side, name), max(self.duration, self.goal_day or 0), highest)
        return self

    @property
    def names(self) -> tuple[str, str]:
        return names_of(self.x.name, self.y.name)

    def battle(self) -> Battle:
        return Battle((self.x.force(), self.y.force()), self.duration)


def names_of(x: str, y: str) -> tuple[str, str]:
    """Two names that are short, not blank and not the same."""
    x, y = " ".join(x.split())[:40] or "X", " ".join(y.split())[:40] or "Y"
    return (f"{x} (X)", f"{y} (Y)") if x == y else (x, y)


def _check_power_laws(path: tuple[str, str], steps: float | list[Step], last_day: float, highest: float) -> None:
    if not isinstance(steps, list):
        return
    for place, (step, end) in enumerate(zip(steps, [*(each.at for each in steps[1:]), last_day], strict=True)):
        if step.shape == "power":
            ends = step.offset, step.offset + max(min(end, last_day) - step.at, 0)
            if max(abs(step.value) * since**step.exponent for since in ends) > highest:
                raise FieldError((*path, place, "exponent"), f"takes the rate past {given(highest)} within the battle")
