"""The arithmetic of the `war-reserve` analysis."""

import numpy as np

from engine.carf.models.drawdown import Drawdown, delivered_by_day, mean_drawdown
from engine.carf.models.exposure import Exposure, item_exposure, unit_exposure
from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.solve.force import attrition_of, force_of
from engine.carf.war_reserve.solve.outputs import ReserveResult
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.wording import amount
from engine.stats.demand import MAX_MEAN, DemandLaw

__all__ = ["ReserveResult", "solve"]


def solve(inputs: ReserveInputs, progress: Progress) -> ReserveResult:
    """Work out every item's expected drawdown, day by day. All else follows from that when it is asked for."""
    force, attrition, items = force_of(inputs), attrition_of(inputs), len(inputs.items)
    if not force.allowance.any():
        raise FieldError(("items", 0, "quantity"), "must be above 0 for some item, here or in Holdings")
    by_timetable = unit_exposure(force.spells, len(force.units), inputs.days)
    by_unit = Exposure(by_timetable.sustained[force.timetable], by_timetable.assault[force.timetable])
    by_item = item_exposure(by_unit, force.allowances, items)
    progress.check()
    losses, damage = attrition.losses(by_item), attrition.damage(by_item)
    if len(too_many := np.flatnonzero(losses[:, -1] + damage[:, -1] > MAX_MEAN)):
        reason = f"would lose more than {amount(MAX_MEAN)}, which is the limit: check its rate, or count in larger lots"
        raise FieldError(("items", int(too_many[0]), "item"), reason)

    day, quantity = inputs.deliveries.numbers("day"), inputs.deliveries.numbers("quantity")
    delivered = delivered_by_day(inputs.join("deliveries", "item"), day, quantity, items, inputs.days)
    mean = mean_drawdown(losses, damage, attrition.repair_days)
    drawdown = Drawdown(mean, delivered, DemandLaw(inputs.rate_cv), progress)
    return ReserveResult(Reserve(inputs, force, attrition, by_unit, losses, damage, drawdown, progress))
