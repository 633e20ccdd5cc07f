"""The `readiness-trend` analysis: did a change of policy change readiness?"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from engine.core.analysis import Analysis
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import P_VALUE, Value
from engine.core.wording import brief, counted, listed, number, quoted, stated
from engine.fielddata.common import SIGNIFICANCE, p_in_words
from engine.fielddata.trend.exhibits import all_figures, all_tables, as_shift, pace, shift_unit
from engine.fielddata.trend.findings import Findings, examine
from engine.fielddata.trend.inputs import TrendInputs
from engine.fielddata.trend.presets import PRESETS

_LONG_MEMORY = 0.93
_FEW_PERIODS = 8
_FALSE_ALARM = 0.01


def compute(inputs: TrendInputs, progress: Progress) -> Report:
    found = examine(inputs, progress)
    return Report(
        kind="readiness-trend",
        headline=_headline(found),
        values=_values(found),
        tables=all_tables(found),
        figures=list(all_figures(found)),
        warnings=[*_model_warnings(found), *_record_warnings(found)],
        method=_method(inputs),
    )


def _method(inputs: TrendInputs) -> Method:
    return Method(
        f"{'The log of readiness' if inputs.log_readiness else 'Readiness'} is fitted as a regression on the changes, "
        f"and on activity if it is given, with {inputs.noise.name} noise. The noise allows for one period being like "
        "the last, which a plain comparison of before and after takes for evidence. The fit is by exact restricted "
        "likelihood, and intervals are t intervals on Satterthwaite's degrees of freedom. Noise terms have Box and "
        "Jenkins's signs.",
        [
            "Each change has the form and the dates given, which were not chosen by looking at readiness.",
            "Nothing else changed at the same time. If it did, its effect is counted as the change's.",
            "Activity drives readiness, and not the reverse.",
            "The noise is normal, and is the same before and after.",
        ],
        [
            in_quarterly(
                "N. D. Singpurwalla and C. M. Talbott",
                "A Time Series Analysis of Some Interrelated Logistics Performance Variables",
            )
        ],
    )


def _headline(found: Findings) -> str:
    effect, inputs = found.changes[0], found.design.inputs
    estimate, low, high = (as_shift(found, each) for each in (effect.estimate, *effect.limits))
    unit = f"{'%' if inputs.log_readiness else ' points'} {pace(found, 0)}".rstrip()
    name, confidence = quoted(brief(effect.term)), f"{stated(inputs.confidence)} interval"
    allowing = "" if found.design.activity is None else ", allowing for activity"
    if not effect.is_shown:
        return (
            f"No effect of {name} is shown{allowing}: it could be anything from a fall of {number(-low)} to a rise "
            f"of {number(high)}{unit} ({confidence})."
        )
    least, most = sorted((abs(low), abs(high)))
    return (
        f"With {name}, readiness {'rose' if estimate > 0 else 'fell'} by {number(abs(estimate))}{unit}{allowing} "
        f"({confidence}: {number(least)} to {number(most)})."
    )


def _values(found: Findings) -> list[Value]:
    effect, (low, high), design = found.changes[0], found.changes[0].limits, found.design
    unit, interval = f"{shift_unit(found)} {pace(found, 0)}".strip(), f"end of the {stated(effect.confidence)} interval"
    at_end, noise = (as_shift(found, each) for each in (found.changed_by[-1], math.sqrt(found.regression.variance)))
    is_growing = len(found.changes) > 1 or bool(pace(found, 0))
    return [
        Value("effect", "Effect", as_shift(found, effect.estimate), unit, prominent=True),
        Value("p_value", "p-value", effect.p_value, style=P_VALUE, prominent=True),
        Value("effect_at_end", "All changes, at the end", at_end, shift_unit(found), prominent=is_growing),
        Value("periods", "Periods reported", int((~design.missing).sum()), prominent=True),
        Value("significant", "An effect is shown", effect.is_shown),
        Value("effect_low", f"Effect, low {interval}", as_shift(found, low), unit),
        Value("effect_high", f"Effect, high {interval}", as_shift(found, high), unit),
        Value("noise_sd", "Standard deviation of a period's surprise", noise, shift_unit(found)),
        Value("ljung_box_p", "p-value of the residuals' independence", found.ljung_box_p, style=P_VALUE),
    ]


def _model_warnings(found: Findings) -> Iterator[str]:
    design, inputs = found.design, found.design.inputs
    if (p_value := found.ljung_box_p) is not None and p_value < SIGNIFICANCE:
        yield (
            f"The residuals are not independent ({p_in_words(p_value)}), most plainly at lag "
            f"{abs(found.autocorrelations).argmax() + 1}, so the intervals may be wrong. Add a noise term for that lag."
        )
    if inputs.noise.ar and found.partials[0] > _LONG_MEMORY and not inputs.noise.differences:
        yield "Readiness wanders with hardly any level to return to. Take a difference of the noise, or allow a drift."
    limit = -special.ndtri(_FALSE_ALARM / 2 / len(found.regression.residuals))
    if len(odd := np.flatnonzero(abs(found.residuals) > limit)):
        periods = listed(quoted(design.labels[place]) for place in odd)
        yield f"Readiness is far from the model in {periods}. If the report is wrong, clear it or add a pulse."
    first = design.changes[found.changes[0].term][~design.missing] > 0
    if inputs.interventions[0].form != "pulse" and min(first.sum(), (~first).sum()) < _FEW_PERIODS:
        changed = counted(int(first.sum()), "period")
        yield f"The record has {changed} with the change and {(~first).sum():,} without. That is few to judge by."


def _record_warnings(found: Findings) -> Iterator[str]:
    design = found.design
    if missing := int(design.missing.sum()):
        yield f"Readiness is missing in {counted(missing, 'period')}, which the fit passes over."
    if design.filled:
        yield f"Activity is missing in {counted(design.filled, 'period')}, and was filled in from the neighbours."
    if design.activity is None and (design.inputs.activity_lags or design.inputs.activity_decay):
        yield "The record gives no activity, so the settings for it were not used."
    if max(row.readiness or 0 for row in design.inputs.series) <= 1 and not design.inputs.log_readiness:
        yield "Readiness never exceeds 1. If it is a fraction, multiply the effects by 100 to get percentage points."


ANALYSIS = Analysis.in_one_step(TrendInputs, compute, PRESETS, main_table="series")
