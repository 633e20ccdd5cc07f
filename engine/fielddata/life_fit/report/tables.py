"""The tables of `life-fit`."""

from engine.core.table import CHANCE, WHOLE, Column, Table
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.solve import RIVALS, LifeFitResult
from engine.fielddata.wording import STATISTIC, thinned

_MAX_STEPS_LISTED = 2000
"""Of Kaplan and Meier's estimate. Nobody reads more, and they would slow every export."""
_DIGITS_OF_AGE = 12
"""The ages have been through logarithms. Rounded to so many digits, they are again as they were typed."""


def tables(inputs: LifeInputs, result: LifeFitResult) -> list[Table]:
    """The fits, the statistics that choose among them, and the survival that the record shows."""
    return [_fits(result, inputs.unit), _selection(result, inputs.unit), _survival(result, inputs.unit)]


def _fits(result: LifeFitResult, unit: str) -> Table:
    fits, intervals = result.fits.values(), result.intervals.values()
    columns = [
        Column("law", "Law", [fit.law for fit in fits]),
        Column("mttl", "Mean time to loss", [fit.mttl for fit in fits], unit),
        Column("mttl_low", "Mean, low", [ends.mttl[0] for ends in intervals], unit),
        Column("mttl_high", "Mean, high", [ends.mttl[1] for ends in intervals], unit),
        Column("shape", "Shape", [None if fit.law == "exponential" else fit.shape for fit in fits]),
        Column("shape_low", "Shape, low", [ends.shape[0] for ends in intervals]),
        Column("shape_high", "Shape, high", [ends.shape[1] for ends in intervals]),
        Column("scale", "Scale", [fit.scale for fit in fits], unit),
        Column("log_likelihood", "Log-likelihood", [fit.log_likelihood for fit in fits], style=STATISTIC),
        Column("aic", "AIC", [fit.aic for fit in fits], style=STATISTIC),
    ]
    return Table("fits", "Fitted laws", columns)


def _selection(result: LifeFitResult, unit: str) -> Table:
    statistics = [
        ("behind", "Log-likelihood below the best", result.behind_best),
        ("invariant", "Scale-invariant statistic", result.scale_invariants),
        ("scale_shape", "Scale-shape statistic", result.scale_shape_invariants),
    ]
    columns = [
        Column("law", "Law", list(RIVALS)),
        *(Column(key, label, list(by_law.values()), style=STATISTIC) for key, label, by_law in statistics if by_law),
        Column("b10", "One in ten fails by", list(result.b10_lives.values()), unit),
        Column("median", "Half fail by", list(result.median_lives.values()), unit),
    ]
    return Table("selection", "Choice of law", columns)


def _survival(result: LifeFitResult, unit: str) -> Table:
    record = result.kaplan_meier
    shown = thinned(len(record.times), _MAX_STEPS_LISTED)
    columns = [
        Column("time", "Age", [float(f"{time:.{_DIGITS_OF_AGE}g}") for time in record.times[shown]], unit),
        Column("at_risk", "At risk", record.at_risk[shown], style=WHOLE),
        Column("failures", "Failed", result.sample.failed.counts[shown], style=WHOLE),
        Column("surviving", "Still running", record.surviving[shown], style=CHANCE),
    ]
    part = f", at {len(shown):,} of the ages" if len(shown) < len(record.times) else ""
    return Table("survival", f"Kaplan-Meier{part}", columns)
