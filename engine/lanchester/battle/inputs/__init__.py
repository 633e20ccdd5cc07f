"""The inputs of the `lanchester` analysis."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.lanchester.battle.inputs.side import BattleSide
from engine.lanchester.fields import MIN_DAYS, SIDE_KEYS, DurationField, SideNames, side_names
from engine.lanchester.fields.schedule import check_power_laws
from engine.lanchester.models.forces import RATE_LIMITS, SIDES, Parameter
from engine.lanchester.models.rates import MAX_DAYS

MapAxis = Literal[
    "x_strength", "x_kill_rate", "x_loss_rate", "x_reinforcement", "x_breakpoint",
    "y_strength", "y_kill_rate", "y_loss_rate", "y_reinforcement", "y_breakpoint",
]  # fmt: skip
PARAMETER_NAMES: dict[Parameter, str] = {
    "strength": "strength",
    "kill_rate": "kill rate",
    "loss_rate": "other losses",
    "reinforcement": "reinforcement",
    "breakpoint": "breakpoint",
}
MAP_AXES = {f"{SIDE_KEYS[side]}_{parameter}": (side, parameter) for side in SIDES for parameter in PARAMETER_NAMES}
"""The side and the parameter that each `MapAxis` stands for."""
_MAP_CHOICES = {
    axis: f"Side {SIDE_KEYS[side].upper()} {PARAMETER_NAMES[parameter]}" for axis, (side, parameter) in MAP_AXES.items()
}


class BattleInputs(Inputs):
    """Two sides, how long they may fight, and what to ask beyond who wins."""

    form_groups: ClassVar = {
        "The battle": ("x", "y", "duration", "formal"),
        "What it would take": ("goal_side", "goal", "goal_day"),
        "Chance": ("stochastic", "replications", "seed"),
        "The outcome map": ("map_across", "map_up", "map_reach"),
    }

    x: Annotated[BattleSide, About("Side X", help="One of the two forces. Either may be yours.")]
    y: Annotated[BattleSide, About("Side Y", help="The force that fights side X.", beside="x")]
    duration: DurationField
    goal_side: Annotated[
        Literal["auto", "x", "y"],
        About(
            "What would it take for",
            help="The side for which to find the least strength, reinforcement or kill rate that would reach the goal.",
            choices={"auto": "The side that is losing", "x": "Side X", "y": "Side Y"},
        ),
    ] = "auto"
    goal: Annotated[
        Literal["win", "hold"],
        About(
            "To",
            help="To win is to bring the enemy down to its breakpoint. To hold is to stay above one's own.",
            choices={"win": "Win by the day below", "hold": "Hold until the day below"},
        ),
    ] = "win"
    goal_day: Annotated[
        float | None, About("Day", help="If blank, the end of the duration.", at_least=MIN_DAYS, at_most=MAX_DAYS)
    ] = None
    stochastic: Annotated[
        bool, About("Chance battles", help="Also fight the battle many times, with each loss left to chance.")
    ] = False
    replications: Annotated[
        int,
        About(
            "Battles to fight",
            help="Four times as many halve the error in the chance of a win.",
            at_least=10,
            at_most=100_000,
            when=("stochastic", [True]),
        ),
    ] = 2000
    map_across: Annotated[
        MapAxis,
        About(
            "Outcome map, across",
            help="The input that changes from left to right in the figure “Outcome map”.",
            choices=_MAP_CHOICES,
        ),
    ] = "x_strength"
    map_up: Annotated[
        MapAxis,
        About(
            "Outcome map, up",
            help="The input that changes from bottom to top in the figure “Outcome map”.",
            choices=_MAP_CHOICES,
        ),
    ] = "y_strength"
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
        last_day = max(self.duration, self.goal_day or 0)
        for side in SIDES:
            for field, rows in self.sides[side].schedules.items():
                _, highest = RATE_LIMITS[field]
                check_power_laws((SIDE_KEYS[side], field), rows, last_day, highest)
        return self

    @property
    def sides(self) -> tuple[BattleSide, BattleSide]:
        """X and Y, to be picked by index."""
        return self.x, self.y

    @property
    def names(self) -> SideNames:
        """What the results call the two sides."""
        return side_names(self.x.name, self.y.name)
