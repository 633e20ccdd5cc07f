"""The report of the `life-fit` analysis."""

from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import COUNT, P_VALUE
from engine.core.wording import stated
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.report.cautions import cautions
from engine.fielddata.life_fit.report.figures import figures
from engine.fielddata.life_fit.report.headline import headline, modes_disagree
from engine.fielddata.life_fit.report.tables import tables
from engine.fielddata.life_fit.solve.result import MIN_LEAD, LifeFitResult

_FITTING = (
    "The Weibull, gamma and lognormal laws are fitted by maximum likelihood, with the exponential as a baseline. An "
    "item that is still running counts as having survived to its time. One law is chosen by the largest likelihood, "
    "and one by the scale-invariant statistic: the likelihood at the fitted shape, integrated over the log of the "
    f"scale. Laws within {MIN_LEAD:g} of the best log-likelihood are not told apart. Intervals come from the profile "
    "likelihood, widened for few failures, and for the exponential law from χ². Unless a law is named, the interval "
    "of the mean life spans those of all the laws that are not told apart. The law's fit is tested by the failures "
    "seen and expected in spans of age."
)
_WEIBAYES = (
    "The Weibull shape is taken as known, and only the scale is fitted (Weibayes). Ages to the power of the shape are "
    "exponential, so χ² gives the interval. With no failure there is only a one-sided bound."
)
_BAND = "The band around the record's survival is a beta product, and holds at each age alone."
_FOUND = (
    "A failure found at an inspection counts by its chance of lying between the two ages, and the record's own "
    "survival is Turnbull's estimate."
)
_ENTERED = "The likelihood of an item whose record began late is divided by its chance of surviving until then."
_MODES = "Each mode is fitted with the failures of the other modes as survivors, and the modes' hazards are added up."
_FORECAST = (
    "The forecast adds up each survivor's chance of failing within the horizon. For its interval, the count's "
    "distribution is averaged over all shapes and scales, each weighted by its likelihood."
)
_SOURCES = [
    in_quarterly(
        "Siswadi and C. P. Quesenberry",
        "Selecting Among Weibull, Lognormal and Gamma Distributions Using Complete and Censored Samples",
    ),
    in_quarterly("M. Brown and S. M. Ross", "The Observed Hazard and Multicomponent Systems"),
]


def present(inputs: LifeInputs, result: LifeFitResult) -> Report:
    """The law in use and its mean life, beside the other laws and the record itself."""
    return Report(
        kind="life-fit",
        tables=tables(inputs, result),  # First, so that the slow parts advance the progress in order.
        headline=headline(inputs, result),
        values=values_of(result, _displays(inputs, result)),
        figures=figures(inputs, result),
        warnings=list(cautions(inputs, result)),
        method=_method(inputs, result),
    )


def _displays(inputs: LifeInputs, result: LifeFitResult) -> dict[str, Display]:
    end = f"end of the {stated(inputs.confidence)} interval"
    low = f"Mean time to loss, low {end}" if result.failures else "Mean time to loss, at least"
    by_modes = modes_disagree(result)
    return {
        **dict.fromkeys(("mttl", "b10"), Display(unit=inputs.unit, prominent=not by_modes)),
        "shape": Display(prominent=not by_modes, technical=True),
        **dict.fromkeys(("failures", "items"), Display(prominent=True)),
        "forecast_by_modes" if by_modes else "forecast_failures": Display(COUNT, prominent=True),
        "mttl_low": Display(label=low, unit=inputs.unit, prominent=not result.failures),
        "mttl_high": Display(label=f"Mean time to loss, high {end}", unit=inputs.unit),
        "mttl_by_modes": Display(unit=inputs.unit, prominent=by_modes),
        **dict.fromkeys(("constant_risk_p", "fit_p"), Display(P_VALUE)),
    }


def _method(inputs: LifeInputs, result: LifeFitResult) -> Method:
    sample, is_shape_known = result.sample, inputs.known_shape is not None
    parts = {
        _WEIBAYES if is_shape_known else _FITTING: True,
        _BAND: sample.is_plain,
        _FOUND: sample.found,
        _ENTERED: sample.entered,
        _MODES: result.modes,
        _FORECAST: result.forecast,
    }
    assumptions = {
        "All items follow one law, and fail independently.": True,
        "Each time is an item's age from new, or from a repair that made it as good as new.": True,
        "No item was withdrawn or inspected because it was about to fail.": True,
        "The shape that was given is right. No interval allows for its error.": is_shape_known,
        "One of the laws is the right one. Each law's own interval holds only if it is that one.": not is_shape_known,
        "The modes strike independently of one another.": result.modes,
        "Every survivor is still in use, and runs for the whole horizon unless it fails.": result.forecast,
    }
    summary = " ".join(text for text, applies in parts.items() if applies)
    return Method(summary, [text for text, applies in assumptions.items() if applies], _SOURCES)
