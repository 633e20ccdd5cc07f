"""What the stochastic battles come to: chances of winning, and quantiles of length, survivors and levels."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.lanchester.models.forces import NOBODY, SIDES, enemy_of
from engine.lanchester.models.stochastic import StochasticBattles
from engine.stats.binomial import share_error, wilson_interval

LISTED_SHARES = (0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95)
_BAND_SHARES = (0.05, 0.5, 0.95)
"""The median, and the ends of the range that holds nine battles in ten."""
_MIN_CLEAR_LEAD = 0.6
"""Of the battles that were won. Odds of less than three to two are little better than the toss of a coin."""
_MIN_SURE_CHANCE = 0.9
"""A win is called a victory only if its interval leaves at most one chance in ten of anything else."""


@dataclass(frozen=True, eq=False)
class BattleDistributions:
    """The statistics of the battles that have been fought so far. Each is worked out when it is first read."""

    battles: StochasticBattles

    @OnDemand
    def win_share(self) -> dict[int, float]:
        """The share of the battles that each side won, and that NOBODY did."""
        return {side: self.battles.share_won_by(side) for side in (*SIDES, NOBODY)}

    @OnDemand
    def win_share_error(self) -> list[float]:
        """For each side, the standard error of its share."""
        return [share_error(self.win_share[side], self.battles.count) for side in SIDES]

    @OnDemand
    def win_interval(self) -> list[tuple[float, float]]:
        """For each side, Wilson's 95% interval for its chance of winning."""
        return [wilson_interval(self.win_share[side], self.battles.count) for side in SIDES]

    @OnDemand
    def favourite(self) -> int:
        """The side that won more often, or X in a tie."""
        return max(SIDES, key=lambda side: self.win_share[side])

    @OnDemand
    def is_favourite_sure(self) -> bool:
        """Whether the favourite's win can be counted on."""
        least, _ = self.win_interval[self.favourite]
        return least >= _MIN_SURE_CHANCE

    @OnDemand
    def is_toss_up(self) -> bool:
        """Whether the favourite's lead in the battles that were won is slight, or within the error of sampling."""
        if not self.any_is_won:
            return False
        decided = self.win_share[self.favourite] + self.win_share[enemy_of(self.favourite)]
        lead = self.win_share[self.favourite] / decided
        least, _ = wilson_interval(lead, round(decided * self.battles.count))
        return lead < _MIN_CLEAR_LEAD or least <= 1 / 2

    @OnDemand
    def any_is_won(self) -> bool:
        """Whether some battle had a winner."""
        return bool((self.battles.winner != NOBODY).any())

    @OnDemand
    def end_quantiles(self) -> FloatArray:
        """The length of a battle, at each of the `LISTED_SHARES`."""
        return _observed_quantiles(self.battles.end, LISTED_SHARES)

    @OnDemand
    def final_quantiles(self) -> list[FloatArray]:
        """For each side, its final level in all the battles, at each of the `LISTED_SHARES`."""
        return [_observed_quantiles(self.battles.final[side], LISTED_SHARES) for side in SIDES]

    @OnDemand
    def level_bands(self) -> FloatArray:
        """The 5th, 50th and 95th percentiles of the levels, each by day and side."""
        return np.asarray(np.quantile(self.battles.levels, _BAND_SHARES, axis=-1))

    @OnDemand
    def survivors(self) -> list[FloatArray]:
        """For each side, what it had left in the battles that it won, or in all of them if nobody ever won."""
        if not self.any_is_won:
            return list(self.battles.final)
        return [self.battles.final[side, self.battles.winner == side] for side in SIDES]

    @OnDemand
    def favourite_survivors(self) -> FloatArray:
        """The 5th, 50th and 95th percentiles of the favourite's `survivors`."""
        return _observed_quantiles(self.survivors[self.favourite], _BAND_SHARES)


def _observed_quantiles(values: FloatArray, shares: tuple[float, ...]) -> FloatArray:
    """With no interpolation, so that whole units stay whole."""
    return np.asarray(np.quantile(values, shares, method="inverted_cdf"))
