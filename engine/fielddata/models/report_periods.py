"""How many days each dated count covers.

A date may close or open a regular period, such as a week or a month, so that a missing report leaves a hole. Or each
count may cover all the time since the last report, or until the next.
"""

import math
from dataclasses import dataclass
from typing import Literal, Self, get_args

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress

Cover = Literal["period_closed", "period_opened", "since_last", "until_next"]

SAME_LENGTH = 0.12
"""A report is on time if its span is within this share of the usual one. Months are."""
_REGULAR_SHARE = 0.5
"""Reports keep to a step if more than this share are on time."""
_EXACT_SHARE = 0.75
"""If this share of the spans are whole periods to the day, the dates are taken to be the periods' exact bounds."""
_DAYS_IN_A_MONTH = 365.2425 / 12
_MONTHLY_SPREAD = 9
"""In days. Monthly reports stray so much about an even beat, with the months' lengths and the weekends."""
_LAST_DAYS_OF_A_MONTH = 7
"""A report within so many days of the next month closes its own."""
_MIN_DATES_WITH_ODD_ENDS = 6
"""With fewer, those between the first and the last could seem monthly by chance."""
_CONVINCING = math.log(8)
"""The log of the likelihood ratio by which the counts can overrule what the dates suggest."""


@dataclass(frozen=True, eq=False)
class ReportDates:
    """The different days on which reports are dated."""

    days: IntArray
    """Counted from 1970, in rising order."""
    indices: IntArray
    """For each report, an index into `days`."""
    step: float
    """The usual span between them or, if they keep to none, the mean span."""
    is_regular: bool
    months: int | None
    """The calendar months in a step, if it is a month, a quarter or the like."""

    @classmethod
    def of(cls, report_days: IntArray) -> Self:
        """From the day of each report, in order."""
        is_new = np.append(True, np.diff(report_days) > 0)
        days, indices = report_days[is_new], np.cumsum(is_new) - 1
        spans = np.diff(days)
        if not len(spans):
            return cls(days, indices, 1.0, True, None)
        months = _months_in_a_step(days)
        is_on_time = are_about(spans, months * _DAYS_IN_A_MONTH if months else _commonest(spans))
        is_regular = bool(months) or bool(is_on_time.mean() > _REGULAR_SHARE)
        step = float(spans[is_on_time].mean() if is_regular and is_on_time.any() else spans.mean())
        return cls(days, indices, step, is_regular, months)

    def lengths(self, cover: Cover) -> FloatArray:
        """The days that a count of each date covers. NaN where that lies beyond the reports and cannot be told."""
        if len(self.days) == 1:
            return np.ones(1)
        spans, looks_back = np.diff(self.days), cover in ("period_closed", "since_last")
        periods = self._periods(looks_back=looks_back)
        if not looks_back:  # The same holds with time reversed.
            spans, periods = spans[::-1], periods[::-1]
        are_exact = np.mean(spans == periods[1:].round()) >= _EXACT_SHARE
        if cover in ("since_last", "until_next"):
            lengths = np.append(periods[0] if are_exact else np.nan, spans)
        else:
            slack = 0.5 if are_exact else SAME_LENGTH * periods[-1]
            is_cut_short = spans[-1] < periods[-1] - slack
            lengths = np.append(periods[:-1], spans[-1] if is_cut_short else periods[-1])
        return lengths if looks_back else lengths[::-1]

    def likeliest_cover(self, counts: IntArray, sizes: FloatArray, progress: Progress = UNWATCHED) -> Cover:
        """What the dates suggest, unless the counts, from fleets of these sizes, fit another reading far better.

        Readings are compared by their multinomial likelihood, scaled for bunches, on the dates that all can read.
        """
        suggested = self._suggested_cover()
        covers = get_args(Cover) if self.is_regular else ("since_last", "until_next")
        lengths = {cover: self.lengths(cover) for cover in progress.each(covers)}
        is_read = ~np.isnan(lengths["since_last"] + lengths["until_next"])
        totals, fleets = np.bincount(self.indices, counts)[is_read], np.bincount(self.indices, sizes)[is_read]
        if len(totals) < 2 or not totals.any():
            return suggested
        log_likelihoods, ratios = {}, {}
        for cover in progress.each(covers):
            exposures = lengths[cover][is_read] * fleets
            expected = exposures * (totals.sum() / exposures.sum())
            log_likelihoods[cover] = float(totals @ np.log(expected))
            ratios[cover] = float(((totals - expected) ** 2 / expected).sum()) / (len(totals) - 1)
        best: Cover = max(covers, key=log_likelihoods.__getitem__)
        gain = (log_likelihoods[best] - log_likelihoods[suggested]) / max(ratios[best], 1)
        return best if gain > _CONVINCING else suggested

    def _suggested_cover(self) -> Cover:
        if not self.is_regular:
            return "since_last"
        if self.months:
            return "period_closed" if self._are_at_month_ends() else "period_opened"
        starts_short = len(self.days) > 1 and self.days[1] - self.days[0] < (1 - SAME_LENGTH) * self.step
        return "period_opened" if starts_short else "period_closed"

    def _periods(self, *, looks_back: bool) -> FloatArray:
        """The length of the whole period that each date closes, or else opens."""
        if not self.months:
            return np.full(len(self.days), self.step)
        middle = len(self.days) // 2
        bound = _month_of(self.days[middle]) + int(self._are_at_month_ends())
        beats = np.round((self.days - self.days[middle]) / _DAYS_IN_A_MONTH).astype(np.int64)
        # Where an end of the record is cut short, its date is off the beat.
        beats[0], beats[-1] = min(beats[0], beats[1] - self.months), max(beats[-1], beats[-2] + self.months)
        starts = bound + beats - (self.months if looks_back else 0)
        lengths = (starts + self.months).astype("datetime64[D]") - starts.astype("datetime64[D]")
        return np.asarray(lengths.astype(float))

    def _are_at_month_ends(self) -> bool:
        day = self.days[len(self.days) // 2]
        return bool(_month_of(day + _LAST_DAYS_OF_A_MONTH) > _month_of(day))


def are_about(lengths: FloatArray | IntArray, usual: float) -> BoolArray:
    """Whether each length is as good as the usual one."""
    return np.asarray(abs(lengths - usual) <= SAME_LENGTH * usual)


def usual_length(lengths: FloatArray) -> float:
    """The mean of the lengths that are about the median, if most are, and otherwise of all."""
    is_usual = are_about(lengths, float(np.median(lengths)))
    return float((lengths[is_usual] if is_usual.mean() > _REGULAR_SHARE else lengths).mean())


def _commonest(spans: IntArray) -> int:
    return int(np.bincount(spans).argmax())


def _month_of(day: int) -> np.datetime64:
    return np.datetime64(np.datetime64(int(day), "D").item(), "M")


def _months_in_a_step(days: IntArray) -> int | None:
    """None unless the days fall at about the same point of different months. The first and the last need not."""
    spans = np.diff(days)
    if not (spans % _commonest(spans)).any():  # As every 30 days.
        return None
    if len(days) >= _MIN_DATES_WITH_ODD_ENDS:
        days = days[1:-1]
    beats = np.round((days - days[0]) / _DAYS_IN_A_MONTH).astype(np.int64)
    strays = days - beats * _DAYS_IN_A_MONTH
    if np.ptp(strays) > _MONTHLY_SPREAD or not np.diff(beats).all():
        return None
    return _commonest(np.diff(beats))
