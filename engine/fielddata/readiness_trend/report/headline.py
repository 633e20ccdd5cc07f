"""The headline of `readiness-trend`, which credits a change only with what a steady drift cannot explain."""

from engine.core.wording import brief, counted, number, quoted, stated
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.names import pace, shift_suffix
from engine.fielddata.readiness_trend.solve import TrendResult
from engine.fielddata.readiness_trend.solve.fitted import FittedTrend, ReadinessShift

_POOR_FIT = 0.01
"""Of the Ljung-Box test. It is stricter than the warning's, since a headline should seldom cry wolf."""
_TOO_FEW_PERIODS = 4
"""With fewer on one side of a lasting change, the record cannot show that anything lasted."""


def headline(inputs: TrendInputs, result: TrendResult) -> str:
    """What the first change did, after any reason to doubt the whole fit."""
    return f"{_doubt(inputs, result)} {_finding(inputs, result)}".strip()


def _doubt(inputs: TrendInputs, result: TrendResult) -> str:
    fit_p = result.trusted.ljung_box_p
    if fit_p is not None and fit_p < _POOR_FIT:
        return "The model fits poorly."
    change, changed = inputs.interventions[0], result.periods_with_first_change
    if change.form == "pulse" or change.to_period:
        return ""
    unchanged = result.periods - changed
    if changed < _TOO_FEW_PERIODS:
        return f"Only {counted(changed, 'period')} with the change."
    if 0 < unchanged < _TOO_FEW_PERIODS:
        return f"Only {counted(unchanged, 'period')} before the change."
    return ""


def _finding(inputs: TrendInputs, result: TrendResult) -> str:
    name, plain = quoted(brief(inputs.interventions[0].name)), result.as_entered.first_shift
    if result.with_drift is None:
        together = f"the two together could be {_range(inputs, plain)}"
        return f"This record cannot tell the effect of {name} from a steady drift: {together}."
    adjusted = result.with_drift.first_shift
    if bent := result.explained_by_bend:
        could_be = f"could be {_range(inputs, bent.first_shift)}"
        return f"A drift that bends could explain the {_way(adjusted)} with {name}: allowing for one, it {could_be}."
    if result.significant_after_drift:
        return _credit(inputs, result, name, adjusted)
    could_be = f"could be {_range(inputs, adjusted)}"
    if not result.significant:
        return f"No effect of {name} is shown{_allowing(result.trusted)}: it {could_be}."
    if result.is_drift_shown:
        return f"No effect of {name} is shown once the record's steady drift is allowed for: it {could_be}."
    return f"A steady drift could explain the {_way(plain)} with {name}: allowing for one, it {could_be}."


def _credit(inputs: TrendInputs, result: TrendResult, name: str, adjusted: ReadinessShift) -> str:
    trusted, shift = result.trusted, result.trusted.first_shift
    found = (
        f"With {name}, readiness {_went(shift)} by {number(abs(shift.estimate))}{_unit(inputs)}{_allowing(trusted)} "
        f"({stated(inputs.confidence)} interval: {_ends(shift)})."
    )
    if trusted is not result.with_drift:
        return f"{found} Allowing for drift, it {_went(adjusted)} by {_ends(adjusted)}."
    return found if result.do_both_fits_show_it else f"{found} A fit with no drift misses this."


def _allowing(fitted: FittedTrend) -> str:
    terms = {"activity": fitted.design.activity is not None, "drift": fitted.design.has_drift}
    allowed = " and ".join(term for term, is_fitted in terms.items() if is_fitted)
    return f", allowing for {allowed}" if allowed else ""


def _unit(inputs: TrendInputs) -> str:
    return f"{shift_suffix(inputs)} {pace(inputs.interventions[0])}".rstrip()


def _way(shift: ReadinessShift) -> str:
    return "rise" if shift.estimate > 0 else "fall"


def _went(shift: ReadinessShift) -> str:
    return "rose" if shift.estimate > 0 else "fell"


def _ends(shift: ReadinessShift) -> str:
    """The sizes at the two ends of an interval that keeps clear of zero."""
    smallest, largest = sorted((abs(shift.low), abs(shift.high)))
    return f"{number(smallest)} to {number(largest)}"


def _range(inputs: TrendInputs, shift: ReadinessShift) -> str:
    if shift.low <= 0 <= shift.high:
        span = f"from a fall of {number(-shift.low)} to a rise of {number(shift.high)}"
    else:
        span = f"a {_way(shift)} of {_ends(shift)}"
    return f"{span}{_unit(inputs)} ({stated(inputs.confidence)} interval)"
