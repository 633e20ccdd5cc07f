"""The arithmetic of the `war-reserve` analysis."""

import numpy as np

from engine.carf.models.drawdown import Drawdown, StoppableDemandLaw, delivered_by_day, mean_drawdown
from engine.carf.models.exposure import item_exposure, unit_exposure
from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.solve.force import attrition_of, force_of
from engine.carf.war_reserve.solve.outputs import ReserveResult
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.errors import FieldError
from engine.core.interruption import heeding
from engine.core.progress import Progress
from engine.core.wording import amount
from engine.stats.demand import MAX_MEAN

__all__ = ["ReserveResult", "solve"]


def solve(inputs: ReserveInputs, progress: Progress) -> ReserveResult:
    """Work out every item's expected drawdown, day by day. All else follows from that when it is asked for."""
    with heeding(progress):
        force = force_of(inputs)
    attrition, items = attrition_of(inputs), len(inputs.items)
    if not force.allowance.any():
        raise FieldError(("items", 0, "quantity"), "must be above 0 for some item, here or in Holdings")
    by_unit = unit_exposure(force.spells, force.timetable, inputs.days, progress)
    by_item = item_exposure(by_unit, force.allowances, items, progress)
    losses, damage = attrition.losses(by_item, progress), attrition.damage(by_item, progress)
    if len(too_many := np.flatnonzero(losses[:, -1] + damage[:, -1] > MAX_MEAN)):
        reason = f"would lose more than {amount(MAX_MEAN)}, which is the limit: check its rate, or count in larger lots"
        raise FieldError(("items", int(too_many[0]), "item"), reason)

    day, quantity = inputs.deliveries.numbers("day"), inputs.deliveries.numbers("quantity")
    delivered = delivered_by_day(inputs.join("deliveries", "item"), day, quantity, items, inputs.days, progress)
    mean = mean_drawdown(losses, damage, attrition.repair_days, progress)
    drawdown = Drawdown(mean, delivered, StoppableDemandLaw(inputs.rate_cv, progress), progress)
    return ReserveResult(Reserve(inputs, force, attrition, by_unit, losses, damage, drawdown, progress))
