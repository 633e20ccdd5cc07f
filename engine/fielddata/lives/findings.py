"""Everything that `life-fit` works out, before it is put into words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.wording import counted, number
from engine.fielddata.lives.fitting import Fit, Limits, fit_law, limits_of
from engine.fielddata.lives.inputs import LifeInputs
from engine.fielddata.lives.sample import Lives, Survival
from engine.fielddata.lives.selection import scale_invariant, scale_shape_invariant
from engine.lifetimes.laws import LifeLaw

LAWS: tuple[LifeLaw, ...] = ("weibull", "gamma", "lognormal", "exponential")
"""The three that are chosen among, and the baseline."""
CLOSE = 2.0
"""Laws whose log-likelihoods differ by less cannot be told apart."""
_LEAST_SPREAD = 1e-3


@dataclass(frozen=True)
class Candidate:
    fit: Fit
    limits: Limits
    invariant: float | None
    scale_shape: float | None


@dataclass(frozen=True, eq=False)
class Findings:
    inputs: LifeInputs
    lives: Lives
    candidates: list[Candidate]
    """In the order of `LAWS`."""

    @property
    def rivals(self) -> list[Candidate]:
        return self.candidates[:3]

    @cached_property
    def best(self) -> Candidate:
        return max(self.rivals, key=lambda each: each.fit.log_likelihood)

    @property
    def by_invariant(self) -> LifeLaw:
        return max(self.rivals, key=lambda each: each.invariant or 0).fit.law

    @property
    def by_scale_shape(self) -> LifeLaw | None:
        return None if self.best.scale_shape is None else max(self.rivals, key=lambda c: c.scale_shape or 0).fit.law

    @property
    def close(self) -> list[Candidate]:
        """The best, and the laws that the data cannot tell from it."""
        return [each for each in self.rivals if self.best.fit.log_likelihood - each.fit.log_likelihood < CLOSE]

    @property
    def constant_risk_p(self) -> float:
        """The likelihood-ratio test of the exponential law within the Weibull."""
        gain = self.candidates[0].fit.log_likelihood - self.candidates[3].fit.log_likelihood
        return float(special.chdtrc(1, max(2 * gain, 0)))

    @cached_property
    def survival(self) -> Survival:
        return Survival.of(self.lives)

    def in_words(self, time: float) -> str:
        return f"{number(time)} {self.inputs.unit}".strip() if np.isfinite(time) else number(time)


def lives_of(inputs: LifeInputs) -> Lives:
    times, failed, counts = np.array([(each.time, each.failed, each.count) for each in inputs.observations]).T
    return Lives.of(times, failed > 0, counts)


def examine(inputs: LifeInputs, progress: Progress) -> Findings:
    lives = lives_of(inputs)
    _check_enough(lives)
    candidates = []
    for place, law in enumerate(LAWS):
        progress.advance(place / len(LAWS))
        fit, is_rival = fit_law(law, lives), law != "exponential"
        progress.check()
        limits = limits_of(fit, lives, inputs.confidence)
        progress.check()
        invariant = scale_invariant(fit, lives) if is_rival else None
        scale_shape = scale_shape_invariant(fit, lives.failed) if is_rival and not lives.running.total else None
        candidates.append(Candidate(fit, limits, invariant, scale_shape))
    return Findings(inputs, lives, candidates)


def _check_enough(lives: Lives) -> None:
    failed, needed = lives.failed, "must include failures at two or more different times"
    if not failed.total:
        reason = f"{needed}, but none of the {counted(lives.running.total, 'item')} failed. Check the column Failed"
    elif failed.total == 1:
        reason = f"{needed}, but only one item failed"
    elif len(failed.logs) == 1:
        reason = f"{needed}, but all the times of failure are equal"
    elif np.sqrt(np.cov(failed.logs, aweights=failed.counts, ddof=0)) < _LEAST_SPREAD:
        reason = f"{needed}, but the times of failure are all but equal. Give each item's age, and not a date"
    else:
        return
    raise FieldError(("observations",), reason)
