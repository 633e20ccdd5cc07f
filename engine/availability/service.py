"""How the diffusion model shares one step of the shop's time among the types (Silveira 1990, section III.A).

The shares are those of the end of the step. That keeps it stable however sharp the priority is, and no
queue can turn negative.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.fleet import Fleet
from engine.core.arrays import FloatArray

_TINY = 1e-12
_MAX_ITERATIONS = 200

Response = Callable[[float], tuple[FloatArray, FloatArray]]
"""From the log of the factor that normalizes the shares, to each type's repairs and their slope."""


@dataclass(eq=False)
class Service:
    fleet: Fleet
    exponent: float
    log_weights: FloatArray
    _level: float = 0.0
    """The last step's solution, which is the first guess at the next."""

    def repairs(self, step: float, queued: FloatArray, good: FloatArray, guess: FloatArray) -> FloatArray:
        """The modules of each type that leave the bench in a step. `good` is what there would be if none did."""
        work = 1 / (self.fleet.repair_rates * self.fleet.crews * step)
        if queued @ work <= 1:
            return queued
        respond = self._in_turn(queued) if self.fleet.policy == "fcfs" else self._scarcest(queued, good, guess)
        low, high, reach = -np.inf, np.inf, 1.0
        for _ in range(_MAX_ITERATIONS):  # Newton's method, kept within a bracket.
            repairs, slopes = respond(self._level)
            used = float(repairs @ work)
            if abs(used - 1) < 1e-6:
                break
            low, high = (self._level, high) if used < 1 else (low, self._level)
            move = (1 - used) / max(float(slopes @ work), _TINY)
            reach *= 2
            level = self._level + max(-reach, min(move, reach))
            self._level = level if low < level < high else (low + high) / 2
        return repairs

    def _in_turn(self, queued: FloatArray) -> Response:
        """Repairs in proportion to the queue that they leave behind."""

        def respond(level: float) -> tuple[FloatArray, FloatArray]:
            share = special.expit(level + self.log_weights)
            return queued * share, queued * share * (1 - share)

        return respond

    def _scarcest(self, queued: FloatArray, good: FloatArray, guess: FloatArray) -> Response:
        """Repairs x in proportion to (good + x) to the power -exponent, while the queue lasts.

        With the log of that taken as linear about the guess, x is a value of Wright's omega function.
        """
        mended = 1 - self.fleet.distant_shares * (self.fleet.distant_repair == "after")
        expected = np.maximum(good + mended * guess, _TINY)
        decay = np.maximum(self.exponent * mended / expected, _TINY)
        offset = self.log_weights - self.exponent * np.log(expected / expected.min()) + decay * guess + np.log(decay)

        def respond(level: float) -> tuple[FloatArray, FloatArray]:
            omega = special.wrightomega(level + offset)
            wanted = omega / decay
            return np.minimum(wanted, queued), wanted / (1 + omega) * (wanted < queued)

        return respond
