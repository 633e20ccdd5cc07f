"""The arithmetic of the `lanchester-fit` analysis."""

from dataclasses import replace

import numpy as np

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.fit.inputs import AttritionFitInputs
from engine.lanchester.fit.solve.result import AttritionFitResult
from engine.lanchester.models.daily_record import DailyBattleRecord
from engine.lanchester.models.forces import SIDES
from engine.lanchester.models.jackknife import blocks_of, jackknifed
from engine.lanchester.models.regression import TERMS, CollinearStrengthsError, fit_free_exponents
from engine.lanchester.models.residual_tests import grows_with_period, residual_pattern

__all__ = ["AttritionFitResult", "solve"]

_MIN_PERIOD = 1e-6
"""In days. The losses are divided by it."""


def solve(inputs: AttritionFitInputs, progress: Progress) -> AttritionFitResult:
    """Fit both rates and both exponents by least squares on the logarithms, and jackknife the fit if it needs it."""
    record = _record_of(inputs)
    progress.check()
    _check_record(record)
    observed = record.observations()
    progress.check()
    try:
        fit = fit_free_exponents(observed)
    except CollinearStrengthsError:
        reason = "must have strengths that change, and not in step, or the two exponents cannot be told apart"
        raise FieldError(("rows",), reason) from None
    progress.check()
    pattern = residual_pattern(observed, fit)
    progress.check()
    looks_by_period = not record.is_by_period and grows_with_period(
        observed, replace(record, is_by_period=True).periods
    )
    progress.check()
    if pattern.is_found:
        fit = jackknifed(observed, fit, blocks_of(observed, pattern.serial_correlation), progress)
    progress.check()
    return AttritionFitResult(record, observed, fit, pattern, looks_by_period, inputs.confidence)


def _record_of(inputs: AttritionFitInputs) -> DailyBattleRecord:
    rows = sorted(inputs.rows, key=lambda row: row.time)
    cells = [(row.time, row.x_strength, row.y_strength, row.x_losses, row.y_losses) for row in rows]
    columns = np.array(cells, dtype=float).T
    return DailyBattleRecord(columns[0], columns[1:3], columns[3:], is_by_period=inputs.losses_cover == "period")


def _check_record(record: DailyBattleRecord) -> None:
    if (record.periods < _MIN_PERIOD).any():
        raise FieldError(("rows",), f"must have days at least {_MIN_PERIOD:f} apart, for losses that cover periods")
    has_losses = record.has_losses
    for side in SIDES:
        if not has_losses[side].any():
            column = f"{SIDE_KEYS[side].upper()} losses"
            raise FieldError(("rows",), f"needs “{column}” above 0 on some day when both sides were present")
    if np.count_nonzero(has_losses) <= TERMS:
        last_row = ", and not the last row, whose period has no end" if record.is_by_period else ""
        raise FieldError(("rows",), f"must hold at least {TERMS + 1} losses above 0, counting both sides{last_row}")
