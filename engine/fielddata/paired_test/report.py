"""The report of the `paired-test` analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.figure import Axis, Bars, Figure, Line, Points, Rule
from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import AS_GIVEN, CHANCE, P_VALUE, Column, Table
from engine.core.wording import counted, number, stated
from engine.fielddata.models.power import POWER_TRIALS
from engine.fielddata.models.randomization import MAX_EXACT
from engine.fielddata.paired_test.inputs import PairedInputs
from engine.fielddata.paired_test.solve import WANTED_POWER, PairedResult
from engine.fielddata.wording import MAX_DOTS, p_in_words, thinned

METHOD = Method(
    "If nothing changed, each unit's difference was as likely to have the other sign. The p-value is the share of "
    f"all sign changes whose sum is at least as extreme as the one seen. Up to {MAX_EXACT} changed pairs all are "
    "counted, and beyond that a random sample. The t test and its interval stand beside it. The randomization "
    f"test's power is simulated from {POWER_TRIALS:,} sets of normal differences.",
    [
        "Units are independent of one another.",
        "With no change, a difference is as likely to be up as down by the same amount.",
        "The t test, its interval and the power also take the differences to be normal.",
        "Whatever else changed between the two measurements is counted as part of the change.",
    ],
    [in_quarterly("S. J. Deutsch and B. W. Schmeiser", "The Power of Paired Sample Tests")],
)

_LOOKED_FOR = {"two-sided": "change", "greater": "rise", "less": "fall"}
_CLOSE_CALL = 3
"""A sampled p-value within so many standard errors of the level could fall on its other side with another seed."""
_SHIFTS_TO_A_ROW = 20
"""The table of power takes one shift in so many, which leaves round ones."""
_BARS, _BAR_SHARE = 41, 0.9
"""An odd number, so that one bar stands on zero, and the share of its bin that each fills."""
_MIN_REACH = 1e-100
"""Keeps the bins from vanishing where every mean underflows."""


def present(inputs: PairedInputs, result: PairedResult) -> Report:
    """Whether the change is more than chance explains and, if not, how large a one could have been missed."""
    names = [name or f"Pair {row}" for row, name in enumerate(inputs.pairs.texts("name"), start=1)]
    return Report(
        kind="paired-test",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs)),
        tables=[_power_table(result), _changes_table(inputs, result, names)],
        figures=[_pairs_figure(inputs, names), _signs_figure(result), _power_figure(result)],
        warnings=list(_cautions(inputs, result)),
        method=METHOD,
    )


def _displays(inputs: PairedInputs) -> dict[str, Display]:
    end = f"end of the {stated(1 - inputs.significance)} interval"
    return {
        **dict.fromkeys(("mean_change", "pairs"), Display(prominent=True)),
        **dict.fromkeys(("p_value", "t_p_value"), Display(P_VALUE, prominent=True, even_if_none=True, technical=True)),
        "significant": Display(label=f"Significant at {stated(inputs.significance)}"),
        "change_low": Display(label=f"Mean change, low {end}"),
        "change_high": Display(label=f"Mean change, high {end}"),
    }


def _headline(inputs: PairedInputs, result: PairedResult) -> str:
    way = "rose" if result.mean_change >= 0 else "fell"
    moved = f"{counted(result.pairs, 'unit')} {way} by {number(abs(result.mean_change))} on average"
    if result.significant:
        return f"The {moved}, which is more than chance explains ({p_in_words(result.p_value)})."
    if len(result.nonzero_differences) < result.changed_pairs_needed:
        return f"Too few pairs changed for any result to be significant, so nothing is shown either way. The {moved}."
    headline = f"No {_LOOKED_FOR[inputs.alternative]} is shown: the {moved} ({p_in_words(result.p_value)})."
    if result.detectable_change:
        headline += f" A true change under {number(result.detectable_change, 2)} could well be missed."
    return headline


def _cautions(inputs: PairedInputs, result: PairedResult) -> Iterator[str]:
    level, changed = inputs.significance, len(result.nonzero_differences)
    if changed < result.changed_pairs_needed:
        yield (
            f"With {counted(changed, 'changed pair')}, no result can be significant at {stated(level)}. "
            f"At least {result.changed_pairs_needed} are needed."
        )
    elif result.t_p_value is not None and (result.t_p_value <= level) != result.significant:
        yield (
            f"The t test comes to the other verdict ({p_in_words(result.t_p_value)}). Trust the randomization test, "
            "which does not need normal differences, and report the evidence as borderline."
        )
    if result.t is None:
        yield "Every unit changed by the same amount, so there is no t test. Check that this is what was measured."
    if result.draws and abs(result.p_value - level) < _CLOSE_CALL * result.p_value_error:
        yield f"The p-value comes from {result.draws:,} sampled sign changes. Another seed could change the verdict."


def _power_table(result: PairedResult) -> Table:
    power, rows = result.power, slice(None, None, _SHIFTS_TO_A_ROW)
    columns = [
        Column("shift", "Shift", power.shifts[rows], "standard deviations", AS_GIVEN),
        Column("change", "True change", power.changes[rows]),
        Column("randomization", "Found by randomization", power.randomization[rows], style=CHANCE),
        Column("t_test", "Found by the t test", power.t_test[rows], style=CHANCE),
        Column("known_sd", "If the spread were known", power.known_sd[rows], style=CHANCE),
    ]
    return Table("power", "Power", columns)


def _changes_table(inputs: PairedInputs, result: PairedResult, names: Sequence[str]) -> Table:
    columns = [
        Column("name", "Unit", names),
        Column("before", "Before", inputs.pairs.numbers("before"), style=AS_GIVEN),
        Column("after", "After", inputs.pairs.numbers("after"), style=AS_GIVEN),
        Column("change", "Change", result.differences),
    ]
    return Table("changes", "Each pair", columns)


def _pairs_figure(inputs: PairedInputs, names: Sequence[str]) -> Figure:
    before, after = inputs.pairs.numbers("before"), inputs.pairs.numbers("after")
    shown = thinned(len(before), MAX_DOTS)
    ends = [min(before.min(), after.min()), max(before.max(), after.max())]
    return Figure(
        "pairs",
        "Before and after",
        f"Of {counted(len(before), 'unit')}, {(after > before).sum():,} rose and {(after < before).sum():,} fell.",
        Axis("Before"),
        Axis("After"),
        [
            Line("No change", ends, ends, colour=None, pattern=1, detail=True),
            Points("One unit", before[shown], after[shown], [names[index] for index in shown]),
        ],
    )


def _signs_figure(result: PairedResult) -> Figure:
    means, seen = result.means_by_chance, result.mean_change
    reach = max(float(abs(means).max()), _MIN_REACH)
    frequencies, edges = np.histogram(means, _BARS, (-reach, reach))
    middles = (edges[1:] + edges[:-1]) / 2
    width = _BAR_SHARE * float(edges[1] - edges[0])
    return Figure(
        "signs",
        "By chance alone",
        f"The mean change of {number(seen)}, among those that chance alone would give ({p_in_words(result.p_value)}).",
        Axis("Mean change", "units of the measure"),
        Axis("Share of sign changes", "%", include=[0]),
        [Bars("With signs changed", middles, 100 * frequencies / len(means), width), Rule("Seen", x=seen, colour=1)],
    )


def _power_figure(result: PairedResult) -> Figure:
    power = result.power
    sizes, unit = power.changes, "units of the measure"
    if not result.sd_change:
        sizes, unit = power.shifts, "standard deviations"
    finding = "These pairs cannot say what change would be found 4 times in 5."
    if result.detectable_change:
        finding = f"A true change of {number(result.detectable_change, 2)} would be found 4 times in 5."
    return Figure(
        "power",
        "Power",
        finding,
        Axis("Size of the true change", unit, include=[0]),
        Axis("Chance of finding it", "%", include=[0, 100]),
        [
            Line("Randomization test", sizes, 100 * power.randomization),
            Line("t test", sizes, 100 * power.t_test, colour=1, detail=True),
            Rule("4 times in 5", y=100 * WANTED_POWER, colour=None, pattern=2),
        ],
    )
