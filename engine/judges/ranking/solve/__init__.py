"""The arithmetic of the `judges` analysis."""

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.judges.models.bfgs import NoConvergenceError
from engine.judges.models.scaling import fit_scale
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.solve.panel_building import build_panel
from engine.judges.ranking.solve.result import RankingResult

__all__ = ["RankingResult", "solve"]


def solve(inputs: RankingInputs, progress: Progress) -> RankingResult:
    """Fit the scale by the chosen method. The other methods, the diagnostics and the resampling wait until asked."""
    panel, names = build_panel(inputs, progress)
    f = panel.frequencies(progress)
    try:
        scale = fit_scale(panel, f, inputs.method, progress)
    except NoConvergenceError:
        reason = "finds no estimate, because the judges are so nearly unanimous: choose Thurstone"
        raise FieldError(("method",), reason) from None
    return RankingResult(inputs, panel, names, f, scale, progress=progress)
