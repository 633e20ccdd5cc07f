"""Names, styles and phrases that the parts of the report share."""

import numpy as np

from engine.availability.models.network.delays import Cause
from engine.availability.spares_network.solve import NetworkResult
from engine.core.arrays import FloatArray
from engine.core.table import Style
from engine.core.wording import number, percent

BACKORDERS = Style(digits=4, in_briefing=Style(digits=3, floor=0.001))
MOSTLY_DOWN = 0.5
CAUSE_NAMES = {
    Cause.REPAIR: "Repair",
    Cause.SHIPPING: "Shipping",
    Cause.SUB_PARTS: "Sub-parts",
    Cause.PURCHASE: "New purchases",
}
_LEAST_SHOWN = 0.001


def site_names(result: NetworkResult) -> list[str]:
    return result.inputs.sites.texts("site")


def operating_names(result: NetworkResult) -> list[str]:
    names = site_names(result)
    return [names[site] for site in result.network.sites.operating]


def part_names(result: NetworkResult) -> list[str]:
    """In the network's order."""
    names = result.inputs.parts.texts("part")
    return [names[row] for row in result.inputs.built.part_rows.tolist()]


def site_availability(result: NetworkResult) -> FloatArray:
    """The plan's, by operating site and day. NaN at a site with no platforms."""
    course = result.plan.course
    return np.where(course.platforms[:, None] > 0, course.site_availability, np.nan)


def lowest_site(result: NetworkResult) -> tuple[str, int, float]:
    """The site, the day and the availability that are the worst of all. There must be platforms."""
    availability = site_availability(result)
    site, day = np.unravel_index(np.nanargmin(availability.round(12)), availability.shape)
    return operating_names(result)[site], int(day), float(availability[site, day])


def share_up(availability: float) -> str:
    """It never reads as none or all, since a mean of the formulas is neither."""
    if availability < _LEAST_SHOWN:
        return f"under {percent(_LEAST_SHOWN, 1)}"
    return percent(min(availability, 1 - _LEAST_SHOWN / 10))


def backorders_in_words(backorders: float) -> str:
    return number(backorders) if backorders >= _LEAST_SHOWN else f"under {number(_LEAST_SHOWN, 1)}"


def on_worst_day(result: NetworkResult) -> str:
    """To end a phrase. It is empty in peace."""
    return f" on day {result.plan.worst_day:,}" if result.network.war else ""
