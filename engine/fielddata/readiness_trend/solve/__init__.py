"""The arithmetic of the `readiness-trend` analysis."""

import numpy as np

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.fielddata.models.intervention_analysis import fit_interventions
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.solve.design import design_of
from engine.fielddata.readiness_trend.solve.fitted import FittedTrend
from engine.fielddata.readiness_trend.solve.outputs import FIRST_FIT_SHARE, TrendResult
from engine.fielddata.readiness_trend.solve.periods import timeline_of

__all__ = ["TrendResult", "solve"]


def solve(inputs: TrendInputs, progress: Progress) -> TrendResult:
    """Fit the changes, the activity and the noise. The fit with a drift, and the checks, follow when asked for."""
    timeline = timeline_of([row.period for row in inputs.series], progress)
    try:
        design = design_of(inputs, timeline)
        fit = fit_interventions(design, inputs.confidence, progress.part(0, FIRST_FIT_SHARE))
    except np.linalg.LinAlgError:
        raise FieldError(("noise",), "cannot be fitted to this record. Use fewer terms, or take a difference") from None
    return TrendResult(inputs, timeline, FittedTrend(design, fit, inputs.log_readiness), progress=progress)
