"""Which input matters most: the tornado diagram and its table."""

from collections.abc import Sequence

import numpy as np

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.models.sensitivity import RELATIVE_STEP, CarfSwing
from engine.carf.wording import carf_unit
from engine.core.figure import Axis, Bars, Figure, Rule
from engine.core.table import Column, Table
from engine.core.wording import given, number

STEP_IN_WORDS = f"{RELATIVE_STEP:.0%}"
_PARAMETER_NAMES = {"share": "share", "rate": "loss rate", "mttl": "MTTL", "shape": "shape"}
_MAX_SWINGS_DRAWN = 8
"""More pairs of bars would crowd their labels. The table has all."""
_BAR_WIDTH = 0.36
"""Two such bars side by side leave a gap before the next pair."""


def sensitivity_figure(inputs: CarfInputs, swings: Sequence[CarfSwing], carf: float) -> Figure:
    """The widest swings, as pairs of bars that begin at the scenario's own CARF."""
    shown = swings[:_MAX_SWINGS_DRAWN]
    labels = _labels(inputs, shown)
    rows = np.arange(len(shown))
    lowered = [swing.lowered for swing in shown]
    raised = [swing.raised for swing in shown]
    low, high = sorted((lowered[0], raised[0]))
    return Figure(
        "sensitivity",
        "What matters most",
        f"“{labels[0]}” matters most: {STEP_IN_WORDS} either way moves the CARF from {number(low)}% to "
        f"{number(high)}{carf_unit(inputs.days)}.",
        Axis("CARF", carf_unit(inputs.days)),
        Axis("", categories=labels),
        [
            Bars(f"Input {STEP_IN_WORDS} lower", rows - _BAR_WIDTH / 2, lowered, _BAR_WIDTH, carf),
            Bars(f"Input {STEP_IN_WORDS} higher", rows + _BAR_WIDTH / 2, raised, _BAR_WIDTH, carf, colour=1),
            Rule("As entered", x=carf, colour=None),
        ],
    )


def sensitivity_table(inputs: CarfInputs, swings: Sequence[CarfSwing]) -> Table:
    """Every swing, one to a row."""
    unit = carf_unit(inputs.days)
    return Table(
        "sensitivity",
        "What matters most",
        [
            Column("input", "Input", _labels(inputs, swings)),
            Column("lowered_percent", f"CARF if {STEP_IN_WORDS} lower", [swing.lowered for swing in swings], unit),
            Column("raised_percent", f"CARF if {STEP_IN_WORDS} higher", [swing.raised for swing in swings], unit),
        ],
    )


def _labels(inputs: CarfInputs, swings: Sequence[CarfSwing]) -> list[str]:
    """A group is named only if there are several."""
    parameters = [_parameter_in_words(inputs, swing) for swing in swings]
    if len(inputs.groups) == 1:
        return [words[0].upper() + words[1:] for words in parameters]
    names = inputs.group_names
    return [f"{names[swing.group]}: {words}" for swing, words in zip(swings, parameters, strict=True)]


def _parameter_in_words(inputs: CarfInputs, swing: CarfSwing) -> str:
    """A phase is named, by its first day, only if its group meets several within the period."""
    if swing.phase is None:
        return _PARAMETER_NAMES[swing.parameter]
    phases = inputs.groups[swing.group].phases
    first_day = given(phases[swing.phase].from_day)
    if swing.parameter == "from_day":
        return f"day of the change ({first_day})"
    has_several = len(phases) > 1 and phases[1].from_day < inputs.days
    name = _PARAMETER_NAMES[swing.parameter]
    return f"{name} from day {first_day}" if has_several else name
