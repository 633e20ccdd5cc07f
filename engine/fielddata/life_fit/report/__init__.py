"""The report of the `life-fit` analysis."""

import math
from collections.abc import Iterator

from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import P_VALUE
from engine.core.wording import counted, listed, number, percent, stated
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.report.figures import figures
from engine.fielddata.life_fit.report.tables import tables
from engine.fielddata.life_fit.solve import MIN_LEAD, LifeFitResult
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.wording import p_in_words, time_in_words
from engine.lifetimes.fields import law_in_words

METHOD = Method(
    "The Weibull, gamma and lognormal laws are fitted by maximum likelihood, with the exponential as a baseline. An "
    "item that is still running counts as having survived to its time. One law is chosen by the largest likelihood, "
    "and one by the scale-invariant statistic: the likelihood at the fitted shape, integrated over the log of the "
    f"scale. Laws within {MIN_LEAD:g} of the best log-likelihood are not told apart. Intervals come from the profile "
    "likelihood, widened for few failures, and for the exponential law from χ². The interval of the mean life "
    "spans those of all the laws that are not told apart. The best law's fit is tested by the failures seen and "
    "expected in spans of age. The band around the record's survival is a beta product, and holds at each age alone.",
    [
        "All items follow one law, and fail independently.",
        "Each time is an item's age from new, or from a repair that made it as good as new.",
        "No item was withdrawn because it was about to fail.",
        "One of the laws is the right one. Each law's own interval holds only if it is that one.",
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
"""With fewer, the interval of a Weibull shape spans a factor of about three or more."""
_FEW_TIMES, _FAILURES_AT_A_TIME = 12, 3
"""So few times, with so many failures at each, are coarse enough to bias a fit that takes them as exact."""


def present(inputs: LifeInputs, result: LifeFitResult) -> Report:
    """The law that fits best and its mean life, beside the other laws and the record itself."""
    return Report(
        kind="life-fit",
        headline=_headline(inputs, result),
        tables=tables(inputs, result),  # Before the values, so that the slow parts advance the progress in order.
        values=values_of(result, _displays(inputs)),
        figures=figures(inputs, result),
        warnings=list(_cautions(inputs, result)),
        method=METHOD,
    )


def _displays(inputs: LifeInputs) -> dict[str, Display]:
    end = f"end of the {stated(inputs.confidence)} interval"
    return {
        **dict.fromkeys(("mttl", "b10"), Display(unit=inputs.unit, prominent=True)),
        **dict.fromkeys(("shape", "failures", "items"), Display(prominent=True)),
        "mttl_low": Display(label=f"Mean time to loss, low {end}", unit=inputs.unit),
        "mttl_high": Display(label=f"Mean time to loss, high {end}", unit=inputs.unit),
        **dict.fromkeys(("constant_risk_p", "fit_p"), Display(P_VALUE)),
    }


def _headline(inputs: LifeInputs, result: LifeFitResult) -> str:
    law, mean_life = law_in_words(result.best.law), _mean_life(inputs, result)
    if doubt := _doubt(inputs, result):
        return f"{doubt} The {law} law gives {mean_life}."
    margin = "" if result.laws_told_apart else ", narrowly"
    return (
        f"The {law} law fits best{margin}, with {mean_life}. "
        f"On the whole, the risk of failure {_course_of_risk(result)}."
    )


def _doubt(inputs: LifeInputs, result: LifeFitResult) -> str:
    """The gravest reason not to trust the mean life, if there is one."""
    if result.fits_poorly:
        return "No law fits these records, so do not rely on the mean life."
    if result.extrapolated:
        return (
            f"The mean life is an extrapolation: only {result.failures:,} of {result.items:,} items failed, and the "
            f"record ends at {time_in_words(result.sample.longest, inputs.unit)}."
        )
    if result.failures < _FEW_FAILURES:
        return f"With only {counted(result.failures, 'failure')}, the law and the mean life are unsure."
    return ""


def _mean_life(inputs: LifeInputs, result: LifeFitResult) -> str:
    if not math.isfinite(result.mttl):
        return "a mean life too long to estimate"
    upper = f"to {number(result.mttl_high)}" if math.isfinite(result.mttl_high) else "or more"
    interval = f"{stated(inputs.confidence)} interval: {number(result.mttl_low)} {upper}"
    return f"a mean life of {time_in_words(result.mttl, inputs.unit)} ({interval})"


def _course_of_risk(result: LifeFitResult) -> str:
    if result.constant_risk_p > SIGNIFICANCE:
        return "is not shown to change with age"
    return "rises with age" if result.fits["weibull"].shape > 1 else "falls with age"


def _cautions(inputs: LifeInputs, result: LifeFitResult) -> Iterator[str]:
    if result.fits_poorly:
        yield (
            f"The failures do not come at the ages that even the best law expects ({p_in_words(result.fit_p or 0)}), "
            "so no interval holds. Look at the probability plot for two causes of failure, and fit each apart."
        )
    if result.extrapolated:
        yield (
            "The mean life is an extrapolation: the record ends at "
            f"{time_in_words(result.sample.longest, inputs.unit)}, when {percent(result.kaplan_meier.surviving[-1])} "
            "are still running. It rests on the law, and not on the data."
        )
    if len(result.close_fits) > 1:
        laws = listed(law_in_words(fit.law) for fit in result.close_fits)
        means = [fit.mttl for fit in result.close_fits]
        dissent = ""
        if result.selected_by_invariant != result.selected_by_likelihood:
            dissent = f", and the invariant statistic prefers the {law_in_words(result.selected_by_invariant)}"
        yield (
            f"These records cannot tell the {laws} laws apart{dissent}. "
            f"Their mean lives run from {number(min(means))} to {time_in_words(max(means), inputs.unit)}, and the "
            "interval spans them all."
        )
    if result.failures < _FEW_FAILURES:
        yield (
            f"With {counted(result.failures, 'failure')}, the shape is little more than a guess. Even with 30, "
            "the wrong law is chosen 18% to 63% of the time."
        )
    if result.constant_risk_p > SIGNIFICANCE:
        yield (
            f"The simpler exponential law is not ruled out ({p_in_words(result.constant_risk_p)}). Its mean life is "
            f"{time_in_words(result.fits['exponential'].mttl, inputs.unit)}."
        )
    if (times := len(result.kaplan_meier.times)) <= min(_FEW_TIMES, result.failures / _FAILURES_AT_A_TIME):
        yield (
            f"The {result.failures:,} failures fall on only {times} different times. If they were found at "
            "inspections, they came earlier, and the life comes out too long."
        )
    if not inputs.says_which_failed:
        yield "No row says whether its item failed, so all were taken as failures. Mark any that are still running."
