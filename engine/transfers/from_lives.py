"""Sending a record of lives on: a fitted law to a CARF scenario, or the failures seen to a cross-check."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.wording import counted, given, percent
from engine.fielddata.life_fit.solve.record import sample_of
from engine.fielddata.life_fit.solve.result import LifeFitResult
from engine.fielddata.models.maximum_likelihood import LawFit
from engine.fielddata.models.profile_likelihood import failed_share_interval
from engine.fielddata.models.turnbull import product_limit
from engine.lifetimes.fields import LAW_NAMES, law_in_words
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL, LifeLaw, mttl_for_loss
from engine.stats.binomial import clopper_pearson_interval
from engine.transfers.daily_use import calendar_use
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, merged, sent
from engine.transfers.route import CONVENTIONAL_DAYS, ItemOption, Route
from engine.transfers.sender import Sender

_ROUNDING = 1e-9
"""Ages have been through logarithms, so those that differ by less than this share are the same."""
_FINEST_STEP = 1e-3
"""Times with more decimals than this are taken to be exact."""
_SURE_OF_A_MISFIT = 0.99


class UseOptions(Inputs):
    use: Annotated[
        float | None,
        About(
            "One item's use a day",
            help="In the record's own unit, such as hours or km, since a CARF is in days.",
            at_least=1e-9,
            at_most=1e12,
            explain=True,
        ),
    ] = None


class LawOptions(UseOptions):
    law: Annotated[
        Literal["best", "exponential", "weibull", "gamma", "lognormal"],
        About(
            "Law",
            help="Which of the fitted laws to send.",
            choices={"best": "The one that the record uses", **LAW_NAMES},
        ),
    ] = "best"


class RecordOptions(UseOptions):
    item: ItemOption


class _Observed(NamedTuple):
    losses: int
    in_use: int
    age: float


def _as_life_law(sender: Sender, carf: Receiver, options: LawOptions) -> None:
    result: LifeFitResult = sender.result
    fit, use = _law_to_send(sender, options), _daily_use(sender, options)
    mttl = fit.mttl / use
    if not MIN_MTTL <= mttl <= MAX_MTTL:
        raise InputError(f"This law's mean life, at a use of {given(use)} a day, is beyond what a CARF can take.")
    shortest, longest = _mttls_that_bound_the_carf(sender, fit, carf.days * use) / use
    means = {
        "mttl": mttl,
        "mttl_low": max(min(shortest, mttl), MIN_MTTL),
        "mttl_high": min(max(longest, mttl), MAX_MTTL),
    }
    fields = {name: sent(value) for name, value in means.items()}
    phase = merged(
        {"from_day": 0, "law": fit.law, **fields}, {"shape": None if fit.law == "exponential" else sent(fit.shape)}
    )
    carf.set(groups=[{"name": "All", "share": 1, "phases": [phase]}])

    if result.sample.watched_from:
        carf.cautions.append(f"No item in “{sender.name}” was watched from new, so early losses rest on the law alone.")
    else:
        carf.cautions += _misfit(sender, fit, carf.days, use)
    if result.causes:
        carf.cautions.append(f"One law stands for all the modes of failure in “{sender.name}”.")
    if carf.days * use > result.sample.longest:
        carf.cautions.append(
            f"The period goes beyond the longest life in “{sender.name}”, so it rests on the law alone."
        )


def _law_to_send(sender: Sender, options: LawOptions) -> LawFit:
    result: LifeFitResult = sender.result
    if not result.failures:
        raise InputError("No item failed, so there is no law to send. Send the record to a cross-check instead.")
    if options.law == "best":
        return result.chosen
    if options.law not in (_fitted_laws(result)):
        raise InputError(f"The record has no {law_in_words(options.law)} law. Send it again, with another.")
    return result.fits[options.law]


def _fitted_laws(result: LifeFitResult) -> list[LifeLaw]:
    return ["exponential", *result.rivals] if result.rivals else ["weibull"]


def _misfit(sender: Sender, fit: LawFit, days: float, use: float) -> Iterator[str]:
    seen = _observed(sender, days * use)
    fitted = -math.expm1(-fit.cumulative_hazard(np.array([seen.age]))[0])
    low, high = clopper_pearson_interval(seen.losses, seen.in_use, _SURE_OF_A_MISFIT)
    if not low <= fitted <= high:
        yield (
            f"“{sender.name}” itself shows {percent(seen.losses / seen.in_use)} failed in "
            f"{counted(round(seen.age / use, 1), 'day')}, where its {law_in_words(fit.law)} law gives "
            f"{percent(fitted)}. Times that were rounded up can do this. Send the record to a cross-check, which needs "
            "no law."
        )


def _mttls_that_bound_the_carf(sender: Sender, fit: LawFit, age: float) -> FloatArray:
    """The two means that, at the fitted shape, give the ends of the interval of the share failed by `age`.

    That interval lets the shape vary, and spans every law that the record cannot tell from the best.
    """
    result: LifeFitResult = sender.result
    fits = {each.law: each for each in (fit, *result.allowed_fits)}.values()
    ends = [failed_share_interval(each, result.sample, age, sender.inputs.confidence, sender.progress) for each in fits]
    shares = [min(max(high for _, high in ends), 1 - _ROUNDING), min(low for low, _ in ends)]
    return mttl_for_loss(fit.law, age, shares, fit.shape)


def _as_observed(sender: Sender, check: Receiver, options: RecordOptions) -> None:
    use = _daily_use(sender, options)
    seen = _observed(sender, check.days * use)
    fields = {"observed_losses": seen.losses, "observed_in_use": seen.in_use, "observed_days": sent(seen.age / use)}
    check.fill("items", [Arrival(options.item, {**fields, "observed_replaced": None})])


def _observed(sender: Sender, wanted_age: float) -> _Observed:
    """The failures up to the nearest age that the record can tell, such as a whole month or an inspection.

    Items that left the record early count for less: the share lost is Kaplan and Meier's, or Turnbull's.
    """
    sample = sample_of(sender.inputs, sender.progress)
    if sample.watched_from:
        raise InputError("No item was watched from new, so the record cannot show the losses of new items.")
    survival = product_limit(sample, sender.progress)
    if sample.found:
        inspections = np.exp(np.concatenate([sample.passed.logs, sample.failed_by.logs]))
        age = float(inspections[np.abs(np.log(inspections / wanted_age)).argmin()])
    else:
        step = _step_of(np.exp(sample.logs))
        age = min(max(round(wanted_age / step), 1) * step if step else wanted_age, sample.longest)
    steps = int((survival.times <= age * (1 + _ROUNDING)).sum())
    if losses := round(survival.failures[:steps].sum()):
        return _Observed(losses, round(losses / (1 - survival.surviving[steps - 1])), age)
    return _Observed(0, max(round(sample.at_risk(np.log([age]) - _ROUNDING)[0]), 1), age)


def _step_of(times: FloatArray) -> float:
    """The greatest step of which every time is a multiple, or 0 if the times are not rounded."""
    counts = times / _FINEST_STEP
    if not np.allclose(counts, counts.round(), rtol=_ROUNDING, atol=0):
        return 0.0
    return float(np.gcd.reduce(counts.round().astype(np.int64))) * _FINEST_STEP


def _daily_use(sender: Sender, options: UseOptions) -> float:
    if use := options.use or calendar_use(sender.inputs.unit):
        return use
    raise InputError(f"Say how many {sender.inputs.unit or 'units of time'} an item runs in a day (the option use).")


def _ask_for_use(sender: Sender, _: Receiver) -> Raw:
    return {} if calendar_use(sender.inputs.unit) else {"use": None}


def _laws(sender: Sender) -> Iterator[tuple[str, Raw]]:
    if sender.inputs.known_shape is not None:
        yield "The Weibull law of the known shape", {"law": "best"}
        return
    if sender.inputs.law == "best":
        yield f"The law that fits best (now {law_in_words(sender.value('selected_by_likelihood'))})", {"law": "best"}
    else:
        yield f"The law that the record uses (now {law_in_words(sender.inputs.law)})", {"law": "best"}
    yield from ((f"{name} law", {"law": law}) for law, name in LAW_NAMES.items())


TO_CARF = Route(
    _as_life_law,
    "a fitted law for items that are new on day 0. The low and high MTTL give the interval of this period's CARF",
    LawOptions,
    _ask_for_use,
    _laws,
    start=lambda sender: {"quantity": sender.value("items"), "days": CONVENTIONAL_DAYS},
)
TO_CROSS_CHECK = Route(
    _as_observed,
    "the failures within the period, among the number in use that gives Kaplan and Meier's share lost",
    RecordOptions,
    ask=lambda sender, check: {"item": sender.name, **_ask_for_use(sender, check)},
)
