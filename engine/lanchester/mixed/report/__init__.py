"""The report of the `lanchester-mixed` analysis."""

import numpy as np

from engine.core.report import Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, CHANCE, COUNT, Column, Style, Table
from engine.core.wording import brief
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.mixed.inputs import MixedInputs
from engine.lanchester.mixed.report.figures import figures
from engine.lanchester.mixed.report.findings import cautions, headline
from engine.lanchester.mixed.solve import MixedResult
from engine.lanchester.models.forces import SIDES
from engine.lanchester.wording import TAYLOR

_SHARING = {
    "proportional": "in proportion to preference × the target's strength",
    "priority": "by giving it all to the most preferred, with ties split evenly",
}
_LINDSAY = (
    "Lindsay, G. F. (1985). An Examination of the USMC Combat Active Replacement Factor (CARF) Determination System. "
    "Naval Postgraduate School, appendix A."
)
_UNITS = Style(decimals=1)
_SHOWN_IF_ANY = ("arrived", "withdrawn", "wiped_out")
_LEAST_LISTED = 1e-6
"""A share of a type's casualties. Less is rounding."""

_SHARE_LEFT = Style(percent=True, in_briefing=Style(digits=2, percent=True))


def present(inputs: MixedInputs, result: MixedResult) -> Report:
    """Who wins, what each type loses, and to whom."""
    displays = {
        "end_time": Display(prominent=True),
        "x_margin": Display(CHANCE, label=f"Margin of {brief(inputs.names[0])}"),
    }
    for side in SIDES:
        key, name = SIDE_KEYS[side], brief(inputs.names[side])
        displays[f"{key}_share_left"] = Display(_SHARE_LEFT, label=f"Value left, {name}", prominent=True)
        displays[f"{key}_casualties"] = Display(COUNT, label=f"Casualties, {name}", prominent=True)
    return Report(
        kind="lanchester-mixed",
        headline=headline(inputs, result),
        values=values_of(result, displays),
        tables=[_units(inputs, result), _kills(inputs, result), _course(inputs, result)],
        figures=figures(inputs, result),
        warnings=list(cautions(inputs, result)),
        method=_method(inputs),
    )


def _method(inputs: MixedInputs) -> Method:
    return Method(
        "Lanchester's equations for several types a side, integrated numerically from each change of rate or wipe-out "
        f"to the next. A firer shares its aimed fire among its surviving targets {_SHARING[inputs.allocation]}. Area "
        "fire is not shared. Arrivals that are killed as fast as they come draw only the fire that this takes. A side "
        "is beaten when its sum of value × strength falls to its breakpoint. A type's losses in 30 days are its "
        "casualties over its average strength, scaled to 30 days, which is 30 times an Army WARF.",
        [
            "Nothing is left to chance, and strengths need not be whole. For a type of only a few, that is rough.",
            "Every firer can reach all its targets all the time, and knows at once which are dead.",
            "Losses are not replaced, except by the reinforcements that are given.",
        ],
        [TAYLOR, _LINDSAY],
    )


def _units(inputs: MixedInputs, result: MixedResult) -> Table:
    books = result.books
    columns = [
        Column("name", "Type", [unit.name for unit in inputs.units]),
        Column("side", "Side", [unit.side for unit in inputs.units]),
        Column("strength", "At the start", result.battle.strengths, style=AS_GIVEN),
        Column("arrived", "Arrived", books.arrived, style=_UNITS),
        Column("withdrawn", "Withdrawn", books.withdrawn, style=_UNITS),
        Column("final", "At the end", result.trajectory.final, style=_UNITS),
        Column("casualties", "Casualties", result.casualties, style=_UNITS),
        Column("share_lost", "Share lost", result.shares_lost, style=CHANCE),
        Column("carf_percent", "Losses in 30 days", result.monthly_losses, "% of average strength"),
        Column("wiped_out", "Gone on day", result.trajectory.wiped_out),
    ]
    absent = [each.key for each in columns if each.key in _SHOWN_IF_ANY and not any(each.plain_cells())]
    return Table("units", "Losses by type", [each for each in columns if each.key not in absent], absent)


def _kills(inputs: MixedInputs, result: MixedResult) -> Table:
    """By target, with its greatest killer first."""
    causes = np.vstack([result.books.kills, result.other_losses])
    names = [*(unit.name for unit in inputs.units), "(other losses)"]
    firers, targets = np.nonzero(causes > _LEAST_LISTED * result.casualties)
    order = np.lexsort((-causes[firers, targets], targets))
    firers, targets = firers[order], targets[order]
    columns = [
        Column("target", "Target", [names[each] for each in targets]),
        Column("firer", "Killed by", [names[each] for each in firers]),
        Column("kills", "Kills", causes[firers, targets], style=_UNITS),
        Column("share", "Share of its casualties", causes[firers, targets] / result.casualties[targets], style=CHANCE),
    ]
    return Table("kills", "Who killed whom", columns)


def _course(inputs: MixedInputs, result: MixedResult) -> Table:
    days, levels, _ = result.course
    types = (Column(f"type_{at + 1}", unit.name, levels[:, at], style=_UNITS) for at, unit in enumerate(inputs.units))
    return Table("course", "Strength by day", [Column("time", "Day", days), *types])
