"""The `life-fit` analysis: which life law fits these records, and what mean life does it give?"""

import math
from collections.abc import Iterator

from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import CHANCE, P_VALUE, WHOLE, Column, Style, Table, Value
from engine.core.wording import counted, listed, number, percent, stated
from engine.fielddata.common import SIGNIFICANCE, p_in_words, thinned
from engine.fielddata.lives.figures import all_figures
from engine.fielddata.lives.findings import CLOSE, Findings, examine
from engine.fielddata.lives.inputs import LifeInputs, load_lives
from engine.fielddata.lives.presets import PRESETS
from engine.lifetimes.fields import law_in_words
from engine.tables.loading import AnalysisWithReader

METHOD = Method(
    "The Weibull, gamma and lognormal laws are fitted by maximum likelihood, with the exponential as a baseline. An "
    "item that is still running counts as having survived to its time. One law is chosen by the largest likelihood, "
    "and one by the scale-invariant statistic: the likelihood at the fitted shape, integrated over the log of the "
    f"scale. Laws within {CLOSE:g} of the best log-likelihood are not told apart. Intervals come from the profile "
    "likelihood, widened for few failures, and for the exponential law from χ².",
    [
        "All items follow one law, and fail independently.",
        "Each time is an item's age from new, or from a repair that made it as good as new.",
        "No item was withdrawn because it was about to fail.",
        "An interval holds only if its law is the right one.",
    ],
    [
        in_quarterly(
            "Siswadi and C. P. Quesenberry",
            "Selecting Among Weibull, Lognormal and Gamma Distributions Using Complete and Censored Samples",
        ),
        in_quarterly("M. Brown and S. M. Ross", "The Observed Hazard and Multicomponent Systems"),
    ],
)
_FEW_FAILURES = 10
_MAX_STEPS = 2000
_STATISTIC = Style(decimals=2)


def compute(inputs: LifeInputs, progress: Progress) -> Report:
    found = examine(inputs, progress)
    return Report(
        kind="life-fit",
        headline=_headline(found),
        values=_values(found),
        tables=[_fits(found), _selection(found), _survival(found)],
        figures=all_figures(found),
        warnings=list(_warnings(found)),
        method=METHOD,
    )


def _headline(found: Findings) -> str:
    fit, (low, high) = found.best.fit, found.best.limits.mttl
    interval = f"{number(low)} to {number(high)}" if math.isfinite(high) else f"{number(low)} or more"
    mean = f"a mean life of {found.in_words(fit.mttl)} ({stated(found.inputs.confidence)} interval: {interval})"
    risk = "rises with age" if found.candidates[0].fit.shape > 1 else "falls with age"
    if found.constant_risk_p > SIGNIFICANCE:
        risk = "may well be constant"
    return (
        f"The {law_in_words(fit.law)} law fits best{', narrowly' if len(found.close) > 1 else ''}, with "
        f"{mean if math.isfinite(fit.mttl) else 'a mean life too long to estimate'}. "
        f"On the whole, the risk of failure {risk}."
    )


def _values(found: Findings) -> list[Value]:
    fit, (low, high), unit = found.best.fit, found.best.limits.mttl, found.inputs.unit
    interval = f"end of the {stated(found.inputs.confidence)} interval"
    return [
        Value("mttl", "Mean time to loss", fit.mttl, unit, prominent=True),
        Value("shape", "Shape", fit.shape, prominent=True),
        Value("b10", "One in ten fails by", fit.age_at(0.1), unit, prominent=True),
        Value("failures", "Failures", round(found.lives.failed.total), prominent=True),
        Value("items", "Items", round(found.lives.counts.sum()), prominent=True),
        Value("mttl_low", f"Mean time to loss, low {interval}", low, unit),
        Value("mttl_high", f"Mean time to loss, high {interval}", high, unit),
        Value("selected_by_likelihood", "Law chosen by likelihood", fit.law),
        Value("selected_by_invariant", "Law chosen by the scale-invariant statistic", found.by_invariant),
        Value("selected_by_scale_shape", "Law chosen by the scale-shape statistic", found.by_scale_shape),
        Value("laws_told_apart", "One law is clearly best", len(found.close) == 1),
        Value("constant_risk_p", "p-value of a constant risk", found.constant_risk_p, style=P_VALUE),
        Value("extrapolated", "The mean lies beyond the record", fit.mttl > found.lives.longest),
    ]


def _fits(found: Findings) -> Table:
    fits, limits = [each.fit for each in found.candidates], [each.limits for each in found.candidates]
    unit = found.inputs.unit
    columns = [
        Column("law", "Law", [fit.law for fit in fits]),
        Column("mttl", "Mean time to loss", [fit.mttl for fit in fits], unit),
        Column("mttl_low", "Mean, low", [each.mttl[0] for each in limits], unit),
        Column("mttl_high", "Mean, high", [each.mttl[1] for each in limits], unit),
        Column("shape", "Shape", [None if fit.law == "exponential" else fit.shape for fit in fits]),
        Column("shape_low", "Shape, low", [each.shape[0] for each in limits]),
        Column("shape_high", "Shape, high", [each.shape[1] for each in limits]),
        Column("scale", "Scale", [fit.scale for fit in fits], unit),
        Column("log_likelihood", "Log-likelihood", [fit.log_likelihood for fit in fits], style=_STATISTIC),
        Column("aic", "AIC", [fit.aic for fit in fits], style=_STATISTIC),
    ]
    return Table("fits", "Fitted laws", columns)


def _selection(found: Findings) -> Table:
    rivals, unit = found.rivals, found.inputs.unit
    behind = [found.best.fit.log_likelihood - each.fit.log_likelihood for each in rivals]
    scale_shape = Column("scale_shape", "Scale-shape statistic", [c.scale_shape for c in rivals], style=_STATISTIC)
    columns = [
        Column("law", "Law", [each.fit.law for each in rivals]),
        Column("behind", "Log-likelihood below the best", behind, style=_STATISTIC),
        Column("invariant", "Scale-invariant statistic", [each.invariant for each in rivals], style=_STATISTIC),
        *([scale_shape] if found.by_scale_shape else []),
        Column("b10", "One in ten fails by", [each.fit.age_at(0.1) for each in rivals], unit),
        Column("median", "Half fail by", [each.fit.age_at(0.5) for each in rivals], unit),
    ]
    return Table("selection", "Choice of law", columns)


def _survival(found: Findings) -> Table:
    survival = found.survival
    shown = thinned(len(survival.times), _MAX_STEPS)
    columns = [
        Column("time", "Age", [float(f"{time:.12g}") for time in survival.times[shown]], found.inputs.unit),
        Column("at_risk", "At risk", survival.at_risk[shown], style=WHOLE),
        Column("failures", "Failed", found.lives.failed.counts[shown], style=WHOLE),
        Column("surviving", "Still running", survival.surviving[shown], style=CHANCE),
    ]
    part = f", at {len(shown):,} of the ages" if len(shown) < len(survival.times) else ""
    return Table("survival", f"Kaplan-Meier{part}", columns)


def _warnings(found: Findings) -> Iterator[str]:
    lives, fit, close = found.lives, found.best.fit, [each.fit for each in found.close]
    if fit.mttl > lives.longest:
        yield (
            f"The mean life is an extrapolation: the record ends at {found.in_words(lives.longest)}, when "
            f"{percent(found.survival.surviving[-1])} are still running. It rests on the law, and not on the data."
        )
    if len(close) > 1:
        means = [each.mttl for each in close]
        other = found.by_invariant
        yield (
            f"These records cannot tell the {listed(law_in_words(each.law) for each in close)} laws apart"
            f"{f', and the invariant statistic prefers the {law_in_words(other)}' if other != fit.law else ''}. "
            f"Their mean lives run from {number(min(means))} to {found.in_words(max(means))}."
        )
    if lives.failed.total < _FEW_FAILURES:
        yield (
            f"With {counted(lives.failed.total, 'failure')}, the shape is little more than a guess. Even with 30, "
            "the wrong law is chosen 18% to 63% of the time."
        )
    if found.constant_risk_p > SIGNIFICANCE:
        yield (
            f"The simpler exponential law is not ruled out ({p_in_words(found.constant_risk_p)}). Its mean life is "
            f"{found.in_words(found.candidates[3].fit.mttl)}."
        )
    if not any("failed" in each.model_fields_set for each in found.inputs.observations):
        yield "No row says whether its item failed, so all were taken as failures. Mark any that are still running."


ANALYSIS = AnalysisWithReader.in_one_step(LifeInputs, compute, PRESETS, main_table="observations", read=load_lives)
