"""The same rates as a Markov chain on whole units, simulated event by event for many battles at once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.lanchester.course import Course
from engine.lanchester.forces import NOBODY, Battle, X, Y, pair

MAX_EVENTS = 300_000
"""Losses, arrivals and withdrawals in one battle."""
_BATCH = 2500
_SNAPSHOTS = 41


@dataclass(frozen=True, eq=False)
class Sample:
    """The last axis of each array but `days` runs over the battles."""

    days: FloatArray
    levels: FloatArray
    """By day and side. A battle that is over keeps its final levels."""
    winner: IntArray
    end: FloatArray
    final: FloatArray

    @property
    def count(self) -> int:
        return len(self.winner)

    def share_won_by(self, side: int) -> float:
        return float(np.mean(self.winner == side))

    def interval(self, side: int) -> tuple[float, float]:
        """Wilson's 95% interval for the chance of winning, which keeps its width when the share is 0 or 1."""
        share, weight = self.share_won_by(side), 1.959964**2 / self.count
        centre, reach = share + weight / 2, (weight * share * (1 - share) + weight**2 / 4) ** 0.5
        return max((centre - reach) / (1 + weight), 0.0), min((centre + reach) / (1 + weight), 1.0)


def simulate(course: Course, count: int, seed: int, advance: Callable[[float], None]) -> Iterator[Sample]:
    """All the battles so far, after each batch. `course` is the same battle without chance, which sets the scale."""
    battle, generator = course.battle, np.random.default_rng(seed)
    days = np.linspace(0, min(battle.duration, max(2 * course.end, 1e-6)), _SNAPSHOTS)
    moved = sum(np.abs(np.diff(f.reinforcement.total(np.minimum(days, course.end)))).sum() for f in battle.forces)
    events = float(course.final_casualties.sum() + moved)
    if events > MAX_EVENTS / 2:
        raise _too_long()
    peaks = course.levels(days).max(axis=1)
    batches: list[Sample] = []
    for done in range(0, count, _BATCH):
        chain = _Chain(battle, min(_BATCH, count - done), peaks, generator)
        for steps in chain.run(days):
            advance((done + len(chain.end) * min(steps / (1.5 * events + _SNAPSHOTS), 1)) / count)
        batches.append(chain.sample(days))
        yield _joined(batches)


def _too_long() -> FieldError:
    return FieldError(
        ("stochastic",),
        f"cannot follow more than about {MAX_EVENTS // 2:,} losses and arrivals in a battle: "
        "count in larger units, or shorten the duration",
    )


def _joined(batches: Sequence[Sample]) -> Sample:
    parts = zip(*((each.levels, each.winner, each.end, each.final) for each in batches), strict=True)
    return Sample(batches[0].days, *(np.concatenate(part, axis=-1) for part in parts))


class _Chain:
    def __init__(self, battle: Battle, count: int, peaks: FloatArray, generator: np.random.Generator) -> None:
        x, y = battle.forces
        self._battle, self._generator = battle, generator
        self._floors, self._deadlines = pair(x.breakpoint, y.breakpoint), pair(x.landing_ends, y.landing_ends)
        # Or the loss of the first soldier ashore would lose the battle.
        self._footholds = np.maximum(self._floors, (self._floors + peaks[:, None]) / 2)
        self._under_area_fire = np.array([[y.area_fire], [x.area_fire]])
        self.levels = np.round(pair(x.strength, y.strength, count))
        self.landing = self.levels <= self._floors
        self.fallen = np.zeros((2, count), dtype=bool)
        self.end = np.full(count, battle.duration)
        self._snapshots = [self.levels.copy()]

    def run(self, days: FloatArray) -> Iterator[int]:
        """Yields the number of steps so far, after each."""
        duration, steps = self._battle.duration, 0
        later = np.geomspace(days[-1], duration, 60)[1:-1] if days[-1] < duration else days[:0]
        for start, stop in pairwise(np.unique(np.concatenate([days, later, self._battle.edges()])).tolist()):
            self.landing &= (self._deadlines > start) | (self.levels <= self._floors)
            never_landed = self.landing & (self._deadlines <= start) & ~self.fallen.any(axis=0)
            self.fallen |= never_landed
            self.end[never_landed.any(axis=0)] = start
            for _ in self._cross(start, stop):
                if (steps := steps + 1) > MAX_EVENTS:
                    raise _too_long()
                yield steps
            self._snapshots += [self.levels.copy()] * (int(np.sum(days <= stop)) - len(self._snapshots))

    def sample(self, days: FloatArray) -> Sample:
        winner = np.where(self.fallen[X] == self.fallen[Y], NOBODY, np.where(self.fallen[Y], X, Y))
        return Sample(days, np.array(self._snapshots), winner, self.end, self.levels)

    def _cross(self, start: float, stop: float) -> Iterator[None]:
        """Gillespie's method. A rate that changes is drawn at its highest and then thinned, which is exact."""
        which = np.flatnonzero(~self.fallen.any(axis=0))
        if not which.size:
            return
        rows = [rate.row_at((start + stop) / 2) for rate in self._battle.rates]
        opening, closing = (self._rates(np.array([day]), rows) for day in (start, stop))
        changes, highest = (opening != closing).any(), np.maximum(np.abs(opening), np.abs(closing))
        levels, landing, day = self.levels[:, which], self.landing[:, which], np.full(which.size, start)
        any_landing, any_flow = landing.any(), highest[2].any()
        while which.size:
            rates, losing = opening, self._loss_rates(levels, highest, any_landing)
            total = losing[X] + losing[Y] + (highest[2].sum() + 1e-200)
            day += self._generator.standard_exponential(which.size) / total
            in_time = day < stop
            draw = np.where(in_time, self._generator.random(which.size) * total, np.inf)
            if changes:
                rates = self._rates(np.minimum(day, stop), rows)
                losing = self._loss_rates(levels, rates, any_landing)
            _apply_events(levels, draw, losing, rates[2] if any_flow else None)
            fallen = levels <= self._floors
            if any_landing:
                landing &= levels <= self._footholds
                fallen &= ~landing
            over = fallen[X] | fallen[Y]
            if (leaving := over | ~in_time).any():
                left = which[leaving]
                self.levels[:, left], self.fallen[:, left] = levels[:, leaving], fallen[:, leaving]
                self.landing[:, left] = landing[:, leaving]
                self.end[which[over]] = day[over]
                levels, landing = levels.compress(~leaving, axis=1), landing.compress(~leaving, axis=1)
                which, day = which[~leaving], day[~leaving]
            yield

    def _rates(self, day: FloatArray, rows: Sequence[IntArray]) -> FloatArray:
        """The fire that each side is under, its other losses and its reinforcement, for each day."""
        b, beta, r, a, alpha, s = (rate.at(day, row) for rate, row in zip(self._battle.rates, rows, strict=True))
        return np.array([pair(x, y, len(day)) for x, y in ((a, b), (beta, alpha), (r, s))])

    def _loss_rates(self, levels: FloatArray, rates: FloatArray, any_landing: np.bool_) -> FloatArray:
        losing = rates[0] * levels[::-1]
        if not self._battle.is_aimed:
            losing *= np.where(self._under_area_fire, levels, 1.0)
        losing += rates[1] * levels
        return np.asarray(losing * (levels > 0) if any_landing else losing)


def _apply_events(levels: FloatArray, draw: FloatArray, losing: FloatArray, flows: FloatArray | None) -> None:
    """Lay the events' rates end to end, and carry out the one on which each draw falls, if any."""
    x_loses, any_loses = draw < losing[X], draw < (reached := losing[X] + losing[Y])
    levels[X] -= x_loses
    levels[Y] -= any_loses & ~x_loses
    if flows is not None:
        for side, flow in enumerate(flows):
            levels[side] += np.sign(flow) * ((draw >= reached) & (draw < (reached := reached + np.abs(flow))))
        np.maximum(levels, 0, out=levels)
