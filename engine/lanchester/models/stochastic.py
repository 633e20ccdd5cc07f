"""The stochastic Lanchester model: the same rates as a Markov chain on whole units, simulated event by event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.forces import AttritionCoefficients, Battle, X, Y, by_side, winners
from engine.lanchester.models.trajectory import BattleTrajectory
from engine.stats.batches import Batch, full_batches, seeded_batches

MAX_EXPECTED_EVENTS = 150_000
"""Losses, arrivals and withdrawals in the deterministic battle. Each is one step of a whole batch."""
_MAX_STEPS = 2 * MAX_EXPECTED_EVENTS
"""A stochastic battle may run well past the deterministic one."""
_STEPS_PER_EVENT = 1.5
"""Roughly what the longest battle of a batch takes. It serves only to show progress."""
_BATCH_SIZE = 2500
"""Enough battles for a step's arithmetic to outweigh NumPy's overhead."""

_SNAPSHOTS = 41
_SNAPSHOT_REACH = 2
"""The levels are noted on so many days, up to this many times the length of the deterministic battle."""
_BATCHES_WITH_SNAPSHOTS = 4
"""So many battles draw a smooth band, and the quantiles of ten times as many would hold up Cancel."""
_MIN_SNAPSHOT_DAYS = 1e-6
"""For a deterministic battle that is over at once."""
_LATER_EDGES = 60
"""After the snapshots, time is still cut into pieces, so that a changing rate stays near its bound in each."""
_MIN_TOTAL_RATE = 1e-200
"""Where nothing can happen, this puts the next event beyond any duration with no division by zero."""
_SHARE_ROUNDING = 1 + 1e-12
"""A breakpoint of 29% of 100 comes to just under 29 in binary, and must still be reached at 29."""


class TooManyBattleEventsError(ValueError):
    """A battle has more losses and arrivals than can be simulated one by one."""


@dataclass(frozen=True, eq=False)
class StochasticBattles:
    """Replications of one battle. The last axis of each array but `days` runs over them."""

    days: FloatArray
    levels: FloatArray
    """By day and side, for the first 10,000 battles. A battle that is over keeps its final levels."""
    winner: IntArray
    end: FloatArray
    final: FloatArray

    @property
    def count(self) -> int:
        """The number of battles."""
        return len(self.winner)

    def share_won_by(self, side: int) -> float:
        """The share of the battles that a side won, or that NOBODY did."""
        return float(np.mean(self.winner == side))


def simulate(
    deterministic: BattleTrajectory, replications: int, seed: int, progress: Progress = UNWATCHED
) -> Iterator[StochasticBattles]:
    """All the battles so far, after each batch, by Gillespie's method. Raises TooManyBattleEventsError.

    The `deterministic` trajectory of the same battle sets the days of the snapshots and the footholds of landings.
    """
    battle = deterministic.battle
    last_snapshot = min(battle.duration, max(_SNAPSHOT_REACH * deterministic.end, _MIN_SNAPSHOT_DAYS))
    days = np.linspace(0, last_snapshot, _SNAPSHOTS)
    events = _expected_events(deterministic, days)
    if events > MAX_EXPECTED_EVENTS:
        raise TooManyBattleEventsError
    peaks = deterministic.levels(days).max(axis=1)
    finished: list[StochasticBattles] = []
    for batch in seeded_batches(full_batches(replications, _BATCH_SIZE), seed, progress):
        chain = _BattleChain(battle, batch, peaks, expected_steps=_STEPS_PER_EVENT * events + _SNAPSHOTS)
        finished.append(chain.run(days))
        yield _joined(finished)


def _expected_events(deterministic: BattleTrajectory, days: FloatArray) -> float:
    """The losses, arrivals and withdrawals of the deterministic battle."""
    days_fought = np.minimum(days, deterministic.end)
    net_arrivals = [force.reinforcement.total(days_fought) for force in deterministic.battle.forces]
    movements = sum(np.abs(np.diff(totals)).sum() for totals in net_arrivals)
    return float(deterministic.final_casualties().sum() + movements)


def _joined(batches: Sequence[StochasticBattles]) -> StochasticBattles:
    return StochasticBattles(
        days=batches[0].days,
        levels=np.concatenate([batch.levels for batch in batches[:_BATCHES_WITH_SNAPSHOTS]], axis=-1),
        winner=np.concatenate([batch.winner for batch in batches]),
        end=np.concatenate([batch.end for batch in batches]),
        final=np.concatenate([batch.final for batch in batches], axis=-1),
    )


class _BattleChain:
    """One batch of battles, in which each step is the next event of every battle that is still going."""

    def __init__(self, battle: Battle, batch: Batch, peaks: FloatArray, expected_steps: float) -> None:
        self._battle = battle
        self._batch = batch
        self._expected_steps = expected_steps
        self._steps = 0
        self._waves_due_until = battle.waves_due_until()
        self._deadlines = battle.landing_deadlines()
        self._under_area_fire = battle.under_area_fire
        x, y = battle.forces
        self._break_levels = by_side(x.break_level, y.break_level)
        self._break_shares = by_side(x.break_share, y.break_share)
        self._lands_in_waves = by_side(x.landing.total, y.landing.total) > 0
        # An endless flow lands halfway to its deterministic peak, or the loss of its first soldier would be a defeat.
        self._footholds = np.maximum(self._break_levels, (self._break_levels + peaks[:, None]) / 2)
        self._committed = battle.strengths(batch.size)
        """What the breakpoint share is a share of: the starting strength, or all that have landed in that battle."""
        self._levels = np.round(self._committed)
        self._landing = self._levels <= self._breakpoints()
        self._fallen = np.zeros((2, batch.size), dtype=bool)
        self._end = np.full(batch.size, battle.duration)

    def run(self, days: FloatArray) -> StochasticBattles:
        """The batch fought to its end, with a snapshot of its levels on each of `days`."""
        snapshots = [self._levels.copy()]
        self._end_overdue_landings(0.0)
        for start, stop in pairwise(self._piece_edges(days)):
            self._cross_piece(start, stop)
            self._end_overdue_landings(stop)
            snapshots_due = np.count_nonzero(days <= stop)
            while len(snapshots) < snapshots_due:
                snapshots.append(self._levels.copy())
        return StochasticBattles(days, np.array(snapshots), winners(self._fallen), self._end, self._levels)

    def _piece_edges(self, snapshot_days: FloatArray) -> list[float]:
        edges = [snapshot_days, self._battle.piece_edges()]
        if snapshot_days[-1] < self._battle.duration:
            edges.append(np.geomspace(snapshot_days[-1], self._battle.duration, _LATER_EDGES)[1:-1])
        days: list[float] = np.unique(np.concatenate(edges)).tolist()
        return days

    def _breakpoints(self) -> FloatArray:
        """By side and battle. That of a landing is known only when its last wave is in."""
        return np.maximum(self._break_levels, _SHARE_ROUNDING * self._break_shares * self._committed)

    def _end_overdue_landings(self, day: float) -> None:
        """A side whose arrivals are over has landed if it is above its breakpoint, and otherwise has fallen."""
        if not self._landing.any():
            return
        is_overdue = self._deadlines <= day
        self._landing &= ~(is_overdue & (self._levels > self._breakpoints()))
        never_landed = self._landing & is_overdue & ~self._fallen.any(axis=0)
        self._fallen |= never_landed
        self._end[never_landed.any(axis=0)] = day

    def _cross_piece(self, start: float, stop: float) -> None:
        """Gillespie's method. Events are drawn at the piece's highest rates and then thinned, which is exact."""
        self._batch.progress.check()
        going = np.flatnonzero(~self._fallen.any(axis=0))
        if not going.size:
            return
        rows = self._battle.rows_at((start + stop) / 2)
        opening = self._battle.coefficients(np.array([start]), rows)
        closing = self._battle.coefficients(np.array([stop]), rows)
        rates_change = not np.array_equal(opening, closing)
        highest = AttritionCoefficients(*np.maximum(np.abs(opening), np.abs(closing)))
        highest_movement_rate = highest.reinforcement.sum() + _MIN_TOTAL_RATE
        any_movement = bool(highest.reinforcement.any())

        levels, landing = self._levels[:, going], self._landing[:, going]
        breakpoints = self._breakpoints()[:, going]
        any_landing = bool(landing.any())
        are_waves_due = start < self._waves_due_until
        footholds = np.where(are_waves_due, np.inf, self._footholds)
        counts_arrivals = are_waves_due & self._lands_in_waves & (self._break_shares > 0)
        any_count = bool(counts_arrivals.any())
        landing &= levels <= footholds
        day = np.full(going.size, start)
        rates, random = opening, self._batch.random
        while going.size:
            casualty_rates = self._casualty_rates(levels, highest, any_landing)
            total_rate = casualty_rates[X] + casualty_rates[Y] + highest_movement_rate
            day += random.standard_exponential(going.size) / total_rate
            is_in_piece = day < stop
            draw = np.where(is_in_piece, random.random(going.size) * total_rate, np.inf)
            if rates_change:
                rates = self._battle.coefficients(np.minimum(day, stop), rows, going.size)
                casualty_rates = self._casualty_rates(levels, rates, any_landing)
            before = levels.copy() if any_count else levels
            _apply_events(levels, draw, casualty_rates, rates.reinforcement if any_movement else None)
            if any_count:
                self._committed[:, going] += counts_arrivals & (levels > before)

            fallen = levels <= breakpoints
            if any_landing:
                landing &= levels <= footholds
                fallen &= ~landing
            is_over = fallen[X] | fallen[Y]
            is_done = is_over | ~is_in_piece
            if is_done.any():
                done = going[is_done]
                self._levels[:, done] = levels[:, is_done]
                self._fallen[:, done] = fallen[:, is_done]
                self._landing[:, done] = landing[:, is_done]
                self._end[going[is_over]] = day[is_over]
                goes_on = ~is_done
                levels, landing = levels.compress(goes_on, axis=1), landing.compress(goes_on, axis=1)
                breakpoints = breakpoints.compress(goes_on, axis=1)
                going, day = going[goes_on], day[goes_on]
            self._count_step()

    def _casualty_rates(self, levels: FloatArray, rates: AttritionCoefficients, any_landing: bool) -> FloatArray:
        """The expected losses in a day, by side and battle. Only a side that is landing can have nobody to lose."""
        casualty_rates = rates.enemy_fire * levels[::-1]
        if not self._battle.is_aimed:
            casualty_rates *= np.where(self._under_area_fire, levels, 1.0)
        casualty_rates += rates.loss_rate * levels
        return np.where(levels > 0, casualty_rates, 0.0) if any_landing else casualty_rates

    def _count_step(self) -> None:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise TooManyBattleEventsError
        self._batch.progress.advance(min(self._steps / self._expected_steps, 1))


def _apply_events(
    levels: FloatArray, draw: FloatArray, casualty_rates: FloatArray, reinforcement: FloatArray | None
) -> None:
    """Lay the events' rates end to end, and carry out the one on which each draw falls, if any.

    The order is a loss to X, a loss to Y, an arrival or withdrawal for X, and one for Y.
    """
    end_of_losses = casualty_rates[X] + casualty_rates[Y]
    x_loses_one = draw < casualty_rates[X]
    y_loses_one = ~x_loses_one & (draw < end_of_losses)
    # Subtracting 0 or 1 from every battle is several times as fast as picking out those that lose one.
    levels[X] -= x_loses_one.astype(float)
    levels[Y] -= y_loses_one.astype(float)
    if reinforcement is None:
        return
    lower = end_of_losses
    for side, flow in enumerate(reinforcement):
        upper = lower + np.abs(flow)
        one_moves = (lower <= draw) & (draw < upper)
        levels[side] += np.sign(flow) * one_moves.astype(float)
        lower = upper
    np.maximum(levels, 0, out=levels)
