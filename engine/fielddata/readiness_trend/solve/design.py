"""From the inputs of `readiness-trend` to a design that can be fitted, or to the field that prevents it."""

import math

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.wording import quoted
from engine.fielddata.models.arima import ArimaOrder
from engine.fielddata.models.intervention_design import (
    ConfoundedGapsError,
    ConfoundedTermError,
    ExactFitError,
    InterventionDesign,
    staircase_input,
    step_input,
)
from engine.fielddata.readiness_trend.inputs import Intervention, TrendInputs
from engine.fielddata.readiness_trend.solve.periods import PeriodTimeline

_MAX_MISSING = 250
"""Each missing period is one more column in every step of the search."""


def design_of(inputs: TrendInputs, timeline: PeriodTimeline) -> InterventionDesign:
    """The record along its timeline, in logs where they are asked for, with a column for each change."""
    readiness = timeline.by_period([row.readiness for row in inputs.series])
    design = InterventionDesign(
        readiness=np.log(readiness) if inputs.log_readiness else readiness,
        changes={change.name: _input_of(change, row, timeline) for row, change in enumerate(inputs.interventions)},
        activity=_centred_activity(inputs, timeline),
        activity_lags=inputs.activity_lags,
        has_decay=inputs.activity_decay,
        has_drift=inputs.drift,
        noise=ArimaOrder(**inputs.noise.model_dump()),
    )
    _check_length(design)
    _check_terms(design)
    return design


def _centred_activity(inputs: TrendInputs, timeline: PeriodTimeline) -> FloatArray | None:
    """Missing periods are filled by straight lines between their neighbours."""
    activity = timeline.by_period([row.activity for row in inputs.series])
    known = np.flatnonzero(~np.isnan(activity))
    if not len(known):
        return None
    levels = np.log(activity[known]) if inputs.log_activity else activity[known]
    filled = np.interp(np.arange(timeline.length), known, levels)
    return np.asarray(filled - filled.mean())


def _input_of(change: Intervention, row: int, timeline: PeriodTimeline) -> FloatArray:
    """The change's effect in each period, for an estimate of 1."""
    labels, periods = timeline.labels(), timeline.length

    def position_of(field: str, period: str) -> float:
        position = timeline.position_of(period)
        if position is None:
            reason = f"must be written as the periods are, such as {quoted(labels[-1])}, not {quoted(period)}"
            raise FieldError(("interventions", row, field), reason)
        return position

    first = math.ceil(position_of("from_period", change.from_period))
    if not 0 <= first < periods:
        reason = f"must lie within the record, from {quoted(labels[0])} to {quoted(labels[-1])}"
        raise FieldError(("interventions", row, "from_period"), reason)
    if change.to_period:
        last = math.floor(position_of("to_period", change.to_period))
    else:
        last = first if change.form == "pulse" else periods
    if last < first:
        raise FieldError(("interventions", row, "to_period"), "must not come before the first period")
    if change.form in ("step", "pulse"):
        return step_input(periods, first, last)
    every = change.every if change.form == "staircase" and change.every else 1
    return staircase_input(periods, first, last, every)


def _check_length(design: InterventionDesign) -> None:
    needed, reported = design.periods_needed, int((~design.is_missing).sum())
    if reported < needed:
        reason = f"must give readiness for at least {needed} periods with these terms, not {reported}"
        raise FieldError(("series",), reason)
    if design.is_missing.sum() > _MAX_MISSING:
        raise FieldError(("series",), f"must lack readiness in at most {_MAX_MISSING} periods. Use longer periods")


def _check_terms(design: InterventionDesign) -> None:
    try:
        design.check_rank()
    except ExactFitError:
        reason = "must vary by chance: readiness is constant, or the terms explain it exactly"
        raise FieldError(("series",), reason) from None
    except ConfoundedGapsError:
        raise FieldError(("series",), "must have fewer periods missing for these differences to be taken") from None
    except ConfoundedTermError as error:
        raise _blame_for_term(design, error.index) from None


def _blame_for_term(design: InterventionDesign, index: int) -> FieldError:
    if index < len(design.changes):
        reason = "must leave reported periods with and without this change, unlike those of any other change"
        return FieldError(("interventions", index, "from_period"), reason)
    if design.has_drift and index == len(design.terms()) - 1:
        return FieldError(("drift",), "cannot be told from the other terms, or is removed by the differences")
    return FieldError(("series",), "must have an activity that varies in a way of its own. If not, clear that column")
