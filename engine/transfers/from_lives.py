"""Sending a record of lives to the CARF tab: a fitted law to a scenario, or the losses seen to the cross-check."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from pydantic import create_model

from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.numerals import significant
from engine.core.wording import counted, given
from engine.fielddata.life_fit.solve import sample_of
from engine.fielddata.models.kaplan_meier import KaplanMeier
from engine.lifetimes.fields import LAW_NAMES, law_in_words
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, merged, sent, spelling

_IN_A_DAY = {"day": 1.0, "week": 1 / 7, "month": 12 / 365.25, "year": 1 / 365.25}
"""Hours are not here: they may be hours of running or of the clock, so the analyst must say."""
_ROUNDING = 1e-9
"""Ages have been through logarithms, so those that differ by less than this share are the same."""


def to_carf(sender: Sender) -> Iterator[Destination]:
    """A new CARF scenario for each fitted law, the best fit first."""
    best, question = sender.value("selected_by_likelihood"), _how_much_use(sender)
    for fit in sorted(sender.rows("fits"), key=lambda fit: fit["law"] != best):
        entry = f"{LAW_NAMES[fit['law']]} law{' (fits best)' if fit['law'] == best else ''}"
        yield Destination(("A new CARF scenario", entry), partial(_as_scenario, sender, fit), question)


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    """Each cross-check that can take the record of lives as observed losses."""
    for entry, receiver in cross_checks.cross_checks(sender):
        question = cross_checks.which_item(receiver, sender.scenario.name, _how_much_use(sender))
        yield Destination((cross_checks.OBSERVED_MENU, entry), partial(_as_observed, sender, receiver), question)


def _how_much_use(sender: Sender) -> type[Inputs]:
    about = About(
        "One item's use",
        f"{sender.inputs.unit or 'units of time'} a day",
        "The record is in its own unit, and a CARF is in days.",
        at_least=1e-9,
        at_most=1e12,
        explain=True,
    )
    use: Any = Annotated[float, about], sent(_IN_A_DAY.get(spelling(sender.inputs.unit))) or ...
    return create_model("DailyUse", __base__=Inputs, use=use)


def _at(sender: Sender, use: float) -> str:
    return f"at {given(use)} {sender.inputs.unit or 'units of time'} a day"


def _as_scenario(sender: Sender, fit: dict[str, Any], answers: Any) -> Scenario:
    def in_days(key: str) -> float | None:
        days = (fit[key] or math.inf) / answers.use
        return sent(days) if MIN_MTTL <= days <= MAX_MTTL else None

    if in_days("mttl") is None:
        raise InputError(f"This law's mean life, {_at(sender, answers.use)}, is beyond what a CARF can take.")
    means = {key: in_days(key) for key in ("mttl", "mttl_low", "mttl_high")}
    phase = merged({"from_day": 0, "law": fit["law"]}, {**means, "shape": sent(fit["shape"])})
    groups = [{"name": "All", "share": 1, "phases": [phase]}]
    inputs = {"quantity": sender.value("items"), "days": CONVENTIONAL_DAYS, "groups": groups}
    what = f"the fitted {law_in_words(fit['law'])} law, {_at(sender, answers.use)}. Every item is new on day 0."
    return sender.signed(sender.new("carf", sender.scenario.name, {}), inputs, what)


def _as_observed(sender: Sender, receiver: Scenario, answers: Any) -> Scenario:
    """Items that left the record early count for less: the share lost is Kaplan and Meier's."""
    sample = sample_of(sender.inputs)
    survival = KaplanMeier.of(sample)
    age = min(cross_checks.period_of(receiver) * answers.use, sample.longest)
    steps = int((survival.times <= age * (1 + _ROUNDING)).sum())
    losses = round(sample.failed.counts[:steps].sum())
    if losses:
        in_use = round(losses / (1 - survival.surviving[steps - 1]))
    else:
        in_use = round(sample.counts[sample.logs >= math.log(age) - _ROUNDING].sum())
    days = significant(age / answers.use)
    observed = {"observed_losses": losses, "observed_in_use": in_use, "observed_days": days}
    arrival = Arrival([answers.item], {**observed, "observed_replaced": None})
    what = f"the failures in the first {counted(days, 'day')} {_at(sender, answers.use)}, for {answers.item}"
    return cross_checks.delivered(sender, receiver, [arrival], what)
