"""Which input matters most: each is moved down and up alone, and the CARF is worked again."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.carf.common import carf_unit
from engine.carf.groups import CarfInputs, carf_percent, names_of, shares_of
from engine.core.figure import Axis, Bars, Figure, Rule
from engine.core.progress import Progress
from engine.core.table import Column, Table
from engine.core.wording import given, number
from engine.lifetimes.phases import Phase, hazard_in_phase, spans

STEP = 0.2
FACTORS = (1 - STEP, 1 + STEP)
MAX_IN_THE_FIGURE = 8


@dataclass(frozen=True)
class Swing:
    """The CARF, in percent, with one input lowered and with it raised."""

    label: str
    lowered: float
    raised: float


def swings(inputs: CarfInputs, progress: Progress) -> list[Swing]:
    """The widest swing comes first."""
    shares = shares_of(inputs.groups)
    carfs = np.array([float(carf_percent([g.model_copy(update={"share": 1})], inputs.days)) for g in inputs.groups])
    total = float(shares @ carfs)
    found = []
    for name, group, share, carf in zip(names_of(inputs.groups), inputs.groups, shares, carfs, strict=True):
        progress.check()
        others = max(total - share * carf, 0.0)
        prefix = f"{name}: " if len(inputs.groups) > 1 else ""
        for label, hazards in _hazard_swings(list(spans(group.phases, inputs.days))):
            lowered, raised = (others - 100 * share * math.expm1(-hazard) for hazard in hazards)
            found.append(Swing(prefix + label if prefix else label[0].upper() + label[1:], lowered, raised))
        if 0 < share < 1:  # The other groups make up the difference, in proportion.
            moved = (min(share * factor, 1.0) for factor in FACTORS)
            lowered, raised = (part * carf + (1 - part) * others / (1 - share) for part in moved)
            found.append(Swing(f"{prefix}share", lowered, raised))
    moving = [swing for swing in found if not math.isclose(swing.lowered, swing.raised, rel_tol=1e-9)]
    return sorted(moving, key=lambda swing: -abs(swing.raised - swing.lowered))


def _hazard_swings(schedule: list[tuple[Phase, float]]) -> Iterator[tuple[str, list[float]]]:
    """For each input of one group's phases, the period's total hazard with it lowered and raised."""
    parts = [float(hazard_in_phase(phase, end)) for phase, end in schedule]
    for row, (phase, end) in enumerate(schedule):
        earlier, later = sum(parts[:row]), sum(parts[row + 1 :])
        when = f" from day {given(phase.from_day)}" if len(schedule) > 1 else ""
        if phase.law == "rate":
            yield f"loss rate{when}", [earlier + parts[row] * factor + later for factor in FACTORS]
        else:
            yield f"MTTL{when}", [earlier + float(hazard_in_phase(phase, end, f)) + later for f in FACTORS]
        if phase.law not in ("rate", "exponential") and phase.shape:
            reshaped = [phase.model_copy(update={"shape": phase.shape * factor}) for factor in FACTORS]
            yield f"shape{when}", [earlier + float(hazard_in_phase(each, end)) + later for each in reshaped]
        if row > 0:
            before = schedule[row - 1][0]
            starts = [min(max(phase.from_day * factor, before.from_day), end) for factor in FACTORS]
            rest = sum(parts[: row - 1]) + later
            yield (
                f"day of the change ({given(phase.from_day)})",
                [rest + _hazard_of_pair(before, phase, start, end) for start in starts],
            )


def _hazard_of_pair(first: Phase, second: Phase, change: float, end: float) -> float:
    moved = second.model_copy(update={"from_day": change})
    return float(hazard_in_phase(first, change)) + float(hazard_in_phase(moved, end))


def sensitivity_figure(found: list[Swing], carf: float, days: float) -> Figure:
    shown, top = found[:MAX_IN_THE_FIGURE], found[0]
    rows = np.arange(len(shown))
    low, high = sorted((top.lowered, top.raised))
    return Figure(
        "sensitivity",
        "What matters most",
        f"“{top.label}” matters most: {STEP:.0%} either way moves the CARF from {number(low)}% to "
        f"{number(high)}{carf_unit(days)}.",
        Axis("CARF", carf_unit(days)),
        Axis("", categories=[swing.label for swing in shown]),
        [
            Bars(f"Input {STEP:.0%} lower", rows - 0.18, [swing.lowered for swing in shown], 0.36, carf),
            Bars(f"Input {STEP:.0%} higher", rows + 0.18, [s.raised for s in shown], 0.36, carf, colour=1),
            Rule("As entered", x=carf, colour=None),
        ],
    )


def sensitivity_table(found: list[Swing], days: float) -> Table:
    unit = carf_unit(days)
    return Table(
        "sensitivity",
        "What matters most",
        [
            Column("input", "Input", [swing.label for swing in found]),
            Column("lowered_percent", f"CARF if {STEP:.0%} lower", [swing.lowered for swing in found], unit),
            Column("raised_percent", f"CARF if {STEP:.0%} higher", [swing.raised for swing in found], unit),
        ],
    )
