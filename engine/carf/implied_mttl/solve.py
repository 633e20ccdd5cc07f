"""The arithmetic of the `implied-mttl` analysis."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.carf.fields import too_many_renewals
from engine.carf.implied_mttl.inputs import ImpliedMttlInputs
from engine.carf.models.inversion import AllExposedCarf, OneOnLineCarf
from engine.carf.models.law_comparison import SONGS_LAWS, SONGS_SHAPE, shapes_for_comparison
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL, LifeLaw
from engine.lifetimes.phases import Phases
from engine.lifetimes.renewal import TooManyRenewalsError

_MTTL_FACTORS = np.geomspace(0.2, 5, 41)
"""The curve's multiples of the implied MTTL. They are few, since each may take a renewal count."""


@dataclass(frozen=True)
class MttlUnderLaw:
    """The MTTL that the CARF implies under one law, if one can be found."""

    law: LifeLaw
    shape: float | None
    mttl: float | None


@dataclass(frozen=True, eq=False)
class ImpliedMttlResult(Result):
    """The implied MTTL, and the CARF formula that was inverted for it."""

    inputs: ImpliedMttlInputs
    formula: AllExposedCarf | OneOnLineCarf
    root: float

    @output("Mean time to loss", "days", "How long an item lasts on average, if the stated CARF is right.")
    def mttl(self) -> float:
        return self.root

    @output("CARF", "% in the period", "The stated CARF, from which the mean time to loss is worked out.")
    def carf_percent(self) -> float:
        return self.inputs.carf_percent

    @output("MTTL with unlimited spares", "days", "With one on line, the MTTL by the papers' short form of the CARF.")
    def unlimited_spares_mttl(self) -> float | None:
        if isinstance(self.formula, AllExposedCarf):
            return None
        try:
            return self.formula.unlimited_spares_mttl_for(self.carf_percent)
        except TooManyRenewalsError:
            return None

    @property
    def mttl_if_a_warf(self) -> float:
        """If the stated figure is not a CARF, but the percentage lost in a day."""
        return 100 / self.carf_percent

    @OnDemand
    def under_each_law(self) -> list[MttlUnderLaw]:
        """The same question under Song's three laws, since the law is seldom known, and under the one given."""
        own_law = self.formula.law
        own_phase = Phases.of_one_law(own_law, self.mttl, self.formula.shape)
        (shape,) = shapes_for_comparison(own_phase, SONGS_SHAPE).tolist()
        rows = [self._under(law, shape) for law in SONGS_LAWS]
        if own_law not in SONGS_LAWS:
            rows.append(self._under(own_law, self.formula.shape))
        return rows

    @OnDemand
    def curve_mttls(self) -> FloatArray:
        """MTTLs on both sides of the implied one."""
        return self.mttl * _MTTL_FACTORS

    @OnDemand
    def curve_carfs(self) -> FloatArray:
        """The CARF at each of `curve_mttls`, or NaN where there are too many renewals to count."""
        carfs = np.full_like(self.curve_mttls, np.nan)
        for index, mttl in enumerate(self.progress.each(self.curve_mttls)):
            with suppress(TooManyRenewalsError):
                carfs[index] = self.formula.carf_at(mttl)
        return carfs

    def _under(self, law: LifeLaw, shape: float) -> MttlUnderLaw:
        shape_in_use = None if law == "exponential" else shape
        if law == self.formula.law:
            return MttlUnderLaw(law, shape_in_use, self.mttl)
        try:
            mttl = replace(self.formula, law=law, shape=shape).mttl_for(self.carf_percent)
        except TooManyRenewalsError:
            mttl = None
        return MttlUnderLaw(law, shape_in_use, mttl)


def solve(inputs: ImpliedMttlInputs, progress: Progress) -> ImpliedMttlResult:
    """Invert the CARF: in closed form with all items exposed, and by Brent's method with one on line."""
    formula = _formula_of(inputs, progress)
    try:
        mttl = formula.mttl_for(inputs.carf_percent)
    except TooManyRenewalsError:
        raise too_many_renewals() from None
    if mttl is None:
        reason = f"implies no mean time to loss from {MIN_MTTL:g} to {MAX_MTTL:g} days under this law"
        raise FieldError(("carf_percent",), reason)
    return ImpliedMttlResult(inputs, formula, mttl, progress=progress)


def _formula_of(inputs: ImpliedMttlInputs, progress: Progress) -> AllExposedCarf | OneOnLineCarf:
    shape = inputs.shape or 1.0
    if inputs.quantity is None:
        return AllExposedCarf(inputs.law, shape, inputs.days)
    return OneOnLineCarf(inputs.law, shape, inputs.days, inputs.quantity, inputs.replacement_clock, progress)
