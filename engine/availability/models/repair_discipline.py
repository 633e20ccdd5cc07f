"""How the diffusion model shares one step of the shop's time among the types (Silveira 1990, section III.A).

The shares are those of the end of the step, as in the implicit Euler method. That keeps it stable however sharp the
priority is, and no queue can turn negative.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from engine.availability.models.fleet import Fleet
from engine.core.arrays import FloatArray

_MIN_POSITIVE = 1e-12
"""A floor for whatever is divided by, or has its logarithm taken."""
_LOAD_TOLERANCE = 1e-6
"""The share of the shop's time that may be left unused, or overdrawn."""
_MAX_NEWTON_STEPS = 200
"""A few are usual. This leaves room to find a bracket by doubling, and then to bisect it."""

RepairCurve = Callable[[float], tuple[FloatArray, FloatArray]]
"""From the log of the factor that normalizes the shares, to each type's repairs and their derivative."""


class RepairDiscipline:
    """The fleet's policy as a fluid: the shop works on every type at once, in shares that the policy sets."""

    def __init__(self, fleet: Fleet, priority_exponent: float) -> None:
        self.fleet, self.priority_exponent = fleet, priority_exponent
        # A priority is w (G / z) to the power -exponent. The weighted policy takes w inside that power.
        self.log_weights = np.log(fleet.weights) * (priority_exponent if fleet.policy == "weighted" else 1)
        if fleet.policy != "fcfs":
            self.log_weights += priority_exponent * np.log(fleet.quantities)
        self._log_factor = 0.0
        """The last step's solution, which is the first guess at the next."""

    def repairs(self, step: float, queued: FloatArray, good: FloatArray, guess: FloatArray) -> FloatArray:
        """The modules of each type that leave the bench in a step. `good` is what there would be if none did.

        Unless the queue can be cleared, Newton's method, kept within a bracket, scales the shares to fill the step.
        """
        load_per_repair = 1 / (self.fleet.repair_rates * self.fleet.crews * step)
        if queued @ load_per_repair <= 1:
            return queued
        curve = self._fcfs_curve(queued) if self.fleet.policy == "fcfs" else self._lain_curve(queued, good, guess)
        low, high = -np.inf, np.inf
        max_move = 1.0
        for _ in range(_MAX_NEWTON_STEPS):
            repairs, slopes = curve(self._log_factor)
            load = float(repairs @ load_per_repair)
            if abs(load - 1) < _LOAD_TOLERANCE:
                break
            if load < 1:
                low = self._log_factor
            else:
                high = self._log_factor
            move = (1 - load) / max(float(slopes @ load_per_repair), _MIN_POSITIVE)
            max_move *= 2
            proposed = self._log_factor + max(-max_move, min(move, max_move))
            self._log_factor = proposed if low < proposed < high else (low + high) / 2
        return repairs

    def _fcfs_curve(self, queued: FloatArray) -> RepairCurve:
        """Repairs in proportion to the queue that they leave behind."""

        def curve(log_factor: float) -> tuple[FloatArray, FloatArray]:
            share = special.expit(log_factor + self.log_weights)
            return queued * share, queued * share * (1 - share)

        return curve

    def _lain_curve(self, queued: FloatArray, good: FloatArray, guess: FloatArray) -> RepairCurve:
        """Repairs x in proportion to (good + x) to the power -exponent, while the queue lasts.

        With the log of that taken as linear about the guess, x is a value of Wright's omega function.
        """
        exponent, mended = self.priority_exponent, 1 - self.fleet.sent_after
        good_at_guess = np.maximum(good + mended * guess, _MIN_POSITIVE)
        log_priority = self.log_weights - exponent * np.log(good_at_guess / good_at_guess.min())
        decay = np.maximum(exponent * mended / good_at_guess, _MIN_POSITIVE)  # Of the log priority, for each repair.
        offset = log_priority + decay * guess + np.log(decay)

        def curve(log_factor: float) -> tuple[FloatArray, FloatArray]:
            omega = special.wrightomega(log_factor + offset)
            wanted = omega / decay
            return np.minimum(wanted, queued), np.where(wanted < queued, wanted / (1 + omega), 0.0)

        return curve
