"""The figure of the check by simulation."""

import numpy as np

from engine.availability.spares_network.report.names import on_worst_day, share_up
from engine.availability.spares_network.report.war_figures import AVAILABILITY, DAY
from engine.availability.spares_network.solve import NetworkResult
from engine.availability.spares_network.solve.check import SimulationCheck
from engine.core.figure import Axis, Band, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.wording import number

_STANDARD_ERRORS = 2


def check_figure(result: NetworkResult, check: SimulationCheck) -> Figure:
    """Of the availability, or with no platforms of the backorders."""
    course, days = result.plan.course, result.network.days
    if check.if_down_stop:
        axis, scale, formulas = AVAILABILITY, 100, 100 * course.availability
        simulated = {"Simulation": check.availability, "Simulation, if down platforms stop": check.if_down_stop}
    else:
        axis, scale, formulas = Axis("Backorders", include=[0]), 1, course.backorders
        simulated = {"Simulation": check.backorders}
    means = scale * np.array([each.mean for each in simulated.values()])
    margins = scale * _STANDARD_ERRORS * np.array([each.error for each in simulated.values()])
    low, high, margin_name = means - margins, means + margins, "Two standard errors"
    marks: list[Mark]
    if result.network.war:
        marks = [Line("Formulas", days, formulas)]
        for row, name in enumerate(simulated):
            band = Band("" if row else margin_name, days, low[row], high[row], colour=row + 1, detail=True)
            marks += [Line(name, days, means[row], colour=row + 1), band]
        return Figure("check", "Simulation", _finding(result), DAY, axis, marks)
    rows = np.arange(len(simulated))
    marks = [
        Rule("Formulas", x=float(formulas[0])),
        Points("", means[:, 0], rows, colour=1),
        Intervals(margin_name, rows, low[:, 0], high[:, 0], colour=1),
    ]
    return Figure("check", "Simulation", _finding(result), axis, Axis("", categories=list(simulated)), marks)


def _finding(result: NetworkResult) -> str:
    if result.simulated_availability is None:
        simulated, formulas = number(result.simulated_backorders or 0), number(result.backorders)
        return f"The simulation gives {simulated} backorders{on_worst_day(result)}, and the formulas {formulas}."
    return (
        f"The simulation has {share_up(result.simulated_availability)} up{on_worst_day(result)}, and the formulas "
        f"{share_up(result.plan.availability)}. If platforms that are down stop running, it has "
        f"{share_up(result.availability_if_down_stop or 0)}."
    )
