"""Phrases and parts of figures that the sections of the report share."""

from engine.core.figure import Axis, Figure
from engine.core.wording import given, number
from engine.lanchester.battle.inputs.side import BattleSide
from engine.lanchester.models.forces import RATE_LIMITS, Parameter

DAY_AXIS = Axis("Time", "days", include=(0,))

_MIN_QUOTED_LEVEL = 0.01
"""A force that dwindles never reaches zero, but the digits of what is left mean nothing."""


def level_text(level: float) -> str:
    """A force level, which in these equations need not be whole."""
    return "almost 0" if 0 < level < _MIN_QUOTED_LEVEL else _whole_or_rounded(level)


def day_text(day: float) -> str:
    """A moment in the battle: "day 30", "day 44.2"."""
    return f"day {_whole_or_rounded(day)}"


def parameter_unit(side: BattleSide, parameter: Parameter) -> str:
    """The unit in which the goal seek and the outcome map give a parameter of this side."""
    if parameter in side.schedules:
        return "× its schedule"
    if parameter in RATE_LIMITS:
        return "per day"
    return "days" if parameter == "delay" else ""


def awaited_figure(key: str, title: str) -> Figure:
    """Holds a figure's place. Its axes have a blank name in place of numbers, which also keeps it out of overlays."""
    blank = Axis("", categories=[""])
    return Figure(key, title, "This has yet to be worked out.", blank, blank, [])


def _whole_or_rounded(value: float) -> str:
    return given(value) if value == round(value) else number(value)
