"""A curve of losses as phases, each with a constant loss rate."""

from collections.abc import Callable, Iterable

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.numerals import significant, tidy

MAX_PHASES = 400
MAX_LOSS_RATE = 1e6
"""A phase of a CARF or of a fleet accepts no more."""
_TOLERANCE = 0.002
"""Of the whole period's losses: how far the phases may stray from the curve between their first days."""
_CERTAIN_LOSS = 20.0
"""A hazard that two in a billion survive. It stands for the infinite one of a force that is wiped out."""
_MIN_PHASE = 1e-4
"""As a share of the day on which it ends. Six digits could hardly tell shorter ones apart."""
_MAX_HALVINGS = 30
_PROBES = np.array([0, 0.25, 0.5, 0.75])
_MAX_SHORTFALL = 0.01

ShareLost = Callable[[FloatArray], FloatArray]
"""The share of the force that is lost by each of some rising days."""


def stepped_rates(
    share_lost: ShareLost, changes: Iterable[float], periods: Iterable[float]
) -> list[tuple[float, float]]:
    """The first day and the rate of each phase, up to the longest of `periods`.

    The phases lose exactly the curve's share by the end of each period, and by each day of `changes` unless those
    are hundreds. A phase is halved for as long as it strays from the curve.
    """
    ends = np.array([0.0, *periods])
    starts = np.unique([day for day in changes if 0 < day < ends.max()])
    edges = np.union1d(ends, starts[:: 1 + len(starts) // (MAX_PHASES // 2)])
    for _ in range(_MAX_HALVINGS):
        hazards, strays = _fit(share_lost, edges)
        worst = np.argsort(-strays)[: min(np.count_nonzero(strays), MAX_PHASES - len(edges))]
        if not len(worst):
            break
        edges = np.union1d(edges, [_round_middle(edges[index], edges[index + 1]) for index in worst])
    hazards, _ = _fit(share_lost, edges)
    rates = np.minimum(np.diff(hazards) / np.diff(edges), MAX_LOSS_RATE)
    if np.expm1(-rates @ np.diff(edges)) > np.expm1(-hazards[-1]) * (1 - _MAX_SHORTFALL):
        raise InputError("The losses come too suddenly to be put as loss rates by the day.")
    phases: list[tuple[float, float]] = []
    for day, rate in zip(edges[:-1].tolist(), map(significant, rates.tolist()), strict=True):
        if not phases or rate != phases[-1][1]:
            phases.append((tidy(day), rate))
    return phases


def _fit(share_lost: ShareLost, edges: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The cumulative hazard at each edge, and how far each phase strays, which is 0 where it needs no halving."""
    widths = np.diff(edges)
    days = np.append(edges[:-1, None] + widths[:, None] * _PROBES, edges[-1])
    shares = np.maximum.accumulate(np.clip(share_lost(days), 0, -np.expm1(-_CERTAIN_LOSS)))
    hazards = -np.log1p(-shares[:: len(_PROBES)])
    stepped = -np.expm1(-np.interp(days, edges, hazards))
    strays = np.abs(stepped - shares)[:-1].reshape(len(widths), -1).max(axis=1)
    return hazards, np.where((strays > _TOLERANCE * shares[-1]) & (widths > _MIN_PHASE * edges[1:]), strays, 0.0)


def _round_middle(start: float, end: float) -> float:
    """A day near the middle, with as few digits as will do."""
    middle, slack = (start + end) / 2, (end - start) / 4
    return next(day for digits in range(1, 18) if abs((day := float(f"{middle:.{digits}g}")) - middle) <= slack)
