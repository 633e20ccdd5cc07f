"""Counts from the times between failures: each item's record is cut into equal intervals."""

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis
from engine.core.rounding import round_above
from engine.core.wording import given, number
from engine.fielddata.common import SIGNIFICANCE, p_in_words
from engine.fielddata.poisson.inputs import PoissonInputs
from engine.fielddata.poisson.tally import MIN_INTERVALS, Doubt, Exposure, Tally, coded, largest_groups

_MIN_GAPS = 5
_MAX_INTERVALS = 2_000_000
_ROUNDING = 1e-9


def from_gaps(inputs: PoissonInputs) -> Tally:
    """A record ends at a failure, so what follows its last whole interval is left out, and that failure with it."""
    table = inputs.gaps or []
    serials, names = coded(each.serial for each in table)
    gaps = np.array([each.gap for each in table])
    if len(gaps) < _MIN_GAPS:
        raise FieldError(("gaps",), f"must number at least {_MIN_GAPS}, and 30 or more for a test worth having")
    if np.ptp(gaps) < 1e-9:
        raise FieldError(("gaps",), "must differ, but all are equal. That is a schedule: give unscheduled failures")
    order = np.argsort(serials, kind="stable")
    serials, gaps = serials[order], gaps[order]
    spans, running = np.bincount(serials, gaps).astype(float), np.cumsum(gaps)
    ages = np.maximum(running - (running - gaps)[np.searchsorted(serials, serials)], 0)
    interval = inputs.interval or round_above(float(gaps.mean()))
    wholes = np.floor(spans / interval + _ROUNDING)
    if not MIN_INTERVALS <= wholes.sum() <= _MAX_INTERVALS:
        times = f"from {MIN_INTERVALS} to {_MAX_INTERVALS:,} times"
        raise FieldError(("interval",), f"must fit {times} into the records, whose longest is {given(spans.max())}")
    sizes, cells = wholes.astype(np.int64), np.floor(ages / interval + _ROUNDING).astype(np.int64)
    offsets, kept = np.cumsum(sizes) - sizes, cells < sizes[serials]
    counts = np.bincount((offsets[serials] + cells)[kept], minlength=int(sizes.sum()))
    records = np.repeat(np.arange(len(sizes)), sizes)
    codes = largest_groups(records) if len(names) > 1 else []
    is_days = inputs.unit.casefold() in ("day", "days")
    return Tally(
        counts=counts,
        positions=(np.arange(len(counts)) - offsets[records] + 0.5) * interval,
        axis=Axis("Time from the start of the record", inputs.unit, include=[0]),
        exposure=Exposure(len(gaps), float(spans.mean()) if is_days else None, len(names) if any(names) else None),
        interval=interval,
        unit=inputs.unit,
        items=1,
        records=records,
        groups={names[code] or "(none)": counts[offsets[code] : offsets[code] + sizes[code]] for code in codes},
        between=gaps,
        doubts=_unequal_rates(np.bincount(serials), spans, inputs.unit),
    )


def _unequal_rates(failures: IntArray, spans: FloatArray, unit: str) -> list[Doubt]:
    """Bartlett's test that exponential times have one mean. Unequal rates look like bunching (Proschan 1963)."""
    failures, spans = failures[spans > 0], spans[spans > 0]
    if len(spans) < 2:
        return []
    means, freedom = spans / failures, len(spans) - 1
    ratio = 2 * float(failures @ (np.log(spans.sum() / failures.sum()) - np.log(means)))
    correction = 1 + float((1 / failures).sum() - 1 / failures.sum()) / (6 * freedom)
    if (p_value := float(special.chdtrc(freedom, max(ratio, 0) / correction))) > SIGNIFICANCE:
        return []
    longest = f"{number(means.max())} {unit}".strip()
    warning = (
        f"The serials do not share one rate ({p_in_words(p_value)}): their mean times between failures run from "
        f"{number(means.min())} to {longest}. Taken together they look bunched even if each is Poisson."
    )
    return [Doubt("the serials fail at different rates", warning)]
