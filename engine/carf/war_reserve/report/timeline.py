"""The schedule, drawn as a timeline of units."""

import numpy as np

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report.names import unit_labels
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.figure import Axis, Figure, Spans
from engine.core.wording import brief, counted, given

_MAX_ROWS = 20
_LOOKS = (
    ("Intensity below 1", 0, 1, 0.3),
    ("Intensity 1", 0, 0, 0.5),
    ("Intensity above 1", 2, 0, 0.7),
    ("Assault", 1, 0, 0.9),
)
"""The name, colour, pattern and thickness of each sort of fighting. Thickness tells them apart without colour."""


def timeline(inputs: ReserveInputs, reserve: Reserve) -> Figure:
    """Units in order of their first day of combat. Where there are many, those that fight alike share a row."""
    spells, labels = reserve.force.spells, unit_labels(reserve)
    units = reserve.units_in_use[np.argsort(reserve.first_day[reserve.units_in_use], kind="stable")].tolist()
    groups: dict[object, list[int]] = {}
    for unit in units:
        reserve.progress.check()
        alike = len(units) > _MAX_ROWS
        exposure = reserve.unit_exposure.sustained[unit].tobytes(), reserve.unit_exposure.assault[unit].tobytes()
        groups.setdefault(exposure if alike else unit, []).append(unit)
    rows = list(groups.values())[:_MAX_ROWS]

    own_spells = [np.flatnonzero(spells.unit == reserve.force.timetable[row[0]]) for row in rows]
    drawn, positions = np.concatenate(own_spells), np.repeat(np.arange(len(rows)), list(map(len, own_spells)))
    sorts = np.where(spells.assault[drawn], 3, 1 + np.sign(spells.intensity[drawn] - 1))
    marks = []
    for sort, (name, colour, pattern, thickness) in enumerate(_LOOKS):
        if len(chosen := drawn[sorts == sort]):
            intensities = reserve.progress.each(spells.intensity[chosen].tolist())
            notes = [f"Intensity {given(intensity)}" for intensity in intensities]
            ends = spells.start[chosen], spells.end[chosen]
            marks.append(Spans(name, positions[sorts == sort], *ends, notes, thickness, colour=colour, pattern=pattern))

    from_the_start = int((reserve.first_day[units] == 0).sum())
    shown = sum(map(len, rows))
    cut = f" The first {shown:,} to fight are shown." if shown < len(units) else ""
    return Figure(
        "schedule",
        "Schedule",
        f"In combat from day 0: {from_the_start:,} of {counted(len(units), 'unit')}. Gaps are out of contact.{cut}",
        Axis("Day of the war", include=(0, inputs.days)),
        Axis("", categories=[_row_name(row, labels) for row in rows]),
        marks,
    )


def _row_name(units: list[int], labels: list[str]) -> str:
    return labels[units[0]] if len(units) == 1 else f"{brief(labels[units[0]])} and {len(units) - 1:,} more"
