"""Which input matters most: the tornado diagram and its table."""

import numpy as np

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.models.sensitivity import RELATIVE_STEP, SWUNG_PARAMETERS, CarfSwings
from engine.carf.wording import carf_unit
from engine.core.figure import Axis, Bars, Figure, Rule
from engine.core.interruption import in_blocks
from engine.core.progress import Progress
from engine.core.table import Column, Table
from engine.core.wording import given, number

STEP_IN_WORDS = f"{RELATIVE_STEP:.0%}"
_PARAMETER_NAMES = {"share": "share", "rate": "loss rate", "mttl": "MTTL", "shape": "shape"}
_MAX_SWINGS_DRAWN = 8
"""More pairs of bars would crowd their labels. The table has all."""
_BAR_WIDTH = 0.36
"""Two such bars side by side leave a gap before the next pair."""


def sensitivity_figure(inputs: CarfInputs, swings: CarfSwings, labels: list[str], carf: float) -> Figure:
    """The widest swings, as pairs of bars that begin at the scenario's own CARF."""
    labels = labels[:_MAX_SWINGS_DRAWN]
    rows = np.arange(len(labels))
    lowered, raised = swings.lowered[rows], swings.raised[rows]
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


def sensitivity_table(inputs: CarfInputs, swings: CarfSwings, labels: list[str]) -> Table:
    """Every swing, one to a row."""
    unit = carf_unit(inputs.days)
    return Table(
        "sensitivity",
        "What matters most",
        [
            Column("input", "Input", labels),
            Column("lowered_percent", f"CARF if {STEP_IN_WORDS} lower", swings.lowered, unit),
            Column("raised_percent", f"CARF if {STEP_IN_WORDS} higher", swings.raised, unit),
        ],
    )


def swing_labels(inputs: CarfInputs, swings: CarfSwings, progress: Progress) -> list[str]:
    """What each swing moves. A group is named only if there are several."""
    names, labels = inputs.group_names, []
    places = swings.group, swings.phase, swings.parameter
    for block in in_blocks(zip(*(place.tolist() for place in places), strict=True)):
        progress.check()
        for group, phase, parameter in block:
            words = _parameter_in_words(inputs, group, phase, SWUNG_PARAMETERS[parameter])
            labels.append(f"{names[group]}: {words}" if len(names) > 1 else words[0].upper() + words[1:])
    return labels


def _parameter_in_words(inputs: CarfInputs, group: int, phase: int, parameter: str) -> str:
    """A phase is named, by its first day, only if its group meets several within the period."""
    if parameter == "share":
        return _PARAMETER_NAMES[parameter]
    phases = inputs.groups[group].phases
    first_day = given(phases[phase].from_day)
    if parameter == "from_day":
        return f"day of the change ({first_day})"
    has_several = len(phases) > 1 and phases[1].from_day < inputs.days
    name = _PARAMETER_NAMES[parameter]
    return f"{name} from day {first_day}" if has_several else name
