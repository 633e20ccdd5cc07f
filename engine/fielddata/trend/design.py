"""The record on an unbroken line of periods, and the terms that are to explain it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import FieldError
from engine.core.wording import quoted
from engine.fielddata.trend.arima import differenced
from engine.fielddata.trend.inputs import Intervention, TrendInputs
from engine.fielddata.trend.periods import Timeline, timeline_of

_SPARE_PERIODS = 5
_MAX_MISSING = 250
_ALIKE = 1e-8


@dataclass(frozen=True, eq=False)
class Design:
    inputs: TrendInputs
    line: Timeline
    labels: list[str]
    readiness: FloatArray
    """In logs if they were asked for, and NaN where it is missing."""
    activity: FloatArray | None
    """About its mean, with holes filled."""
    filled: int
    """How many periods lacked their activity."""
    changes: dict[str, FloatArray]

    @property
    def skipped(self) -> int:
        """The first periods serve only as the past of later ones."""
        return 0 if self.activity is None else self.inputs.activity_lags

    @property
    def missing(self) -> BoolArray:
        return np.isnan(self.readiness)

    def terms(self, decay: float = 0.0) -> dict[str, FloatArray]:
        terms = dict(self.changes)
        if self.activity is not None:
            felt = carried(self.activity, decay)
            for lag in range(self.inputs.activity_lags + 1):
                terms[f"activity lag {lag}" if lag else "activity"] = np.append(np.zeros(lag), felt)[: len(felt)]
        if self.inputs.drift:
            terms["drift"] = np.arange(float(self.line.length))
        return terms

    def matrix(self, terms: list[FloatArray]) -> FloatArray:
        """The terms, then a pulse for each missing period, which takes it out of the fit, and last the level."""
        noise, size = self.inputs.noise, self.line.length
        holes = [np.eye(1, size, place)[0] for place in range(self.skipped, size) if np.isnan(self.readiness[place])]
        level = [] if noise.differences or noise.seasonal_differences else [np.ones(size)]
        return self.as_fitted(np.column_stack([*terms, *holes, *level]))

    def as_fitted(self, series: FloatArray) -> FloatArray:
        return differenced(self.inputs.noise, series[self.skipped :])

    @property
    def response(self) -> FloatArray:
        return self.as_fitted(np.nan_to_num(self.readiness - np.nanmean(self.readiness)))


def carried(series: FloatArray, decay: float) -> FloatArray:
    """Each period's value, with the share `decay` of what was carried into the period before."""
    band = np.array([np.ones(len(series)), np.full(len(series), -decay)])
    return np.asarray(linalg.solve_banded((1, 0), band, series))


def design_of(inputs: TrendInputs) -> Design:
    line = timeline_of([row.period for row in inputs.series])
    labels = [""] * line.length
    readiness, activity = np.full((2, line.length), np.nan)
    for place, row in zip(line.places, inputs.series, strict=True):
        labels[place] = row.period.strip()
    readiness[line.places], activity[line.places] = np.array(
        [(r.readiness, r.activity) for r in inputs.series], float
    ).T
    readiness = np.log(readiness) if inputs.log_readiness else readiness
    known = np.flatnonzero(~np.isnan(activity))
    work = None
    if len(known):
        work = np.interp(
            np.arange(line.length), known, (np.log if inputs.log_activity else np.asarray)(activity[known])
        )
        work -= work.mean()
    changes = {each.name: _shape(each, row, line, labels) for row, each in enumerate(inputs.interventions)}
    design = Design(inputs, line, labels, readiness, work, line.length - len(known) if len(known) else 0, changes)
    _check_length(design)
    _check_terms(design)
    return design


def _shape(change: Intervention, row: int, line: Timeline, labels: list[str]) -> FloatArray:
    """The change's effect in each period, for an estimate of 1."""

    def place(field: str) -> float:
        if (found := line.place_of(period := getattr(change, field))) is None:
            reason = f"must be written as the periods are, such as {quoted(labels[-1])}, not {quoted(period)}"
            raise FieldError(("interventions", row, field), reason)
        return found

    first = math.ceil(place("from_period"))
    if not 0 <= first < line.length:
        reason = f"must lie within the record, from {quoted(labels[0])} to {quoted(labels[-1])}"
        raise FieldError(("interventions", row, "from_period"), reason)
    last = math.floor(place("to_period")) if change.to_period else first if change.form == "pulse" else line.length
    if last < first:
        raise FieldError(("interventions", row, "to_period"), "must not come before the first period")
    places = np.arange(line.length)
    if change.form in ("step", "pulse"):
        return ((places >= first) & (places <= last)).astype(float)
    every = change.every if change.form == "staircase" and change.every else 1
    return np.asarray(np.maximum((np.minimum(places, last) - first) // every + 1.0, 0))


def _check_length(design: Design) -> None:
    inputs, noise = design.inputs, design.inputs.noise
    memory = max(noise.ar + noise.season * noise.seasonal_ar, noise.ma + noise.season * noise.seasonal_ma)
    lost = design.skipped + noise.differences + noise.season * noise.seasonal_differences
    fitted = len(design.terms()) + inputs.activity_decay + 1
    needed, known = lost + fitted + memory + sum(noise.orders) + _SPARE_PERIODS, int((~design.missing).sum())
    if known < needed:
        raise FieldError(
            ("series",), f"must give readiness for at least {needed} periods with these terms, not {known}"
        )
    if design.missing.sum() > _MAX_MISSING:
        raise FieldError(("series",), f"must lack readiness in at most {_MAX_MISSING} periods. Use longer periods")


def _check_terms(design: Design) -> None:
    """Blame the first term that the level and the earlier terms could stand in for."""
    terms = design.terms()
    columns = np.column_stack([design.matrix(list(terms.values())), design.response])
    order = [*range(len(terms), columns.shape[1] - 1), *range(len(terms)), -1]
    columns = columns[:, order] / np.maximum(abs(columns[:, order]).max(axis=0), 1e-100)
    lost = np.flatnonzero(abs(np.diag(np.linalg.qr(columns, mode="r"))) < _ALIKE)
    if not len(lost):
        return
    term = order[lost[0]]
    if term == -1:
        raise FieldError(("series",), "must vary by chance: readiness is constant, or the terms explain it exactly")
    if term >= len(terms):
        raise FieldError(("series",), "must have fewer periods missing for these differences to be taken")
    if term < len(design.changes):
        reason = "must leave reported periods with and without this change, unlike those of any other change"
        raise FieldError(("interventions", term, "from_period"), reason)
    if term == len(terms) - 1 and design.inputs.drift:
        raise FieldError(("drift",), "cannot be told from the other terms, or is removed by the differences")
    raise FieldError(("series",), "must have an activity that varies in a way of its own. If not, clear that column")
