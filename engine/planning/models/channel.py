"""The chance that one searcher detects, or catches, a target coming down a channel (Washburn 1982)."""

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Patrol:
    """One searcher with a definite detection range, across the track of targets that hold their course."""

    channel_width: float
    detection_range: float
    searcher_speed: float
    target_speed: float
    closing_speed: float | None = None
    """By default, the searcher's speed."""

    @property
    def chase_speed(self) -> float:
        """The closing speed that applies: the paper's v′."""
        return self.searcher_speed if self.closing_speed is None else self.closing_speed

    @property
    def spans_channel(self) -> bool:
        """Whether a searcher in the middle has both sides within range."""
        return self.channel_width <= 2 * self.detection_range

    @property
    def upper_bound(self) -> float:
        """No closed path does better (eq. 3)."""
        return min(self._cover * math.hypot(1, self._ratio), 1.0)

    @property
    def bow_tie(self) -> float | None:
        """Equation 4. A searcher slower than the target cannot steer this path."""
        ratio = self._ratio
        return None if ratio < 1 else min(self._cover * (1 + ratio * math.sqrt(ratio**2 - 1) / (ratio + 1)), 1.0)

    @property
    def back_and_forth(self) -> float:
        """Equation 5, in which `crossing` is the length of one leg, in sweep widths."""
        crossing = 1 / self._cover - 1
        missed = crossing - (math.hypot(1, self._ratio) - 1) / 2
        return 1 - missed**2 / (crossing * (crossing + 1)) if missed > 0 else 1.0

    @property
    def closure(self) -> float:
        """The chance of both detecting and catching the target, on the ideal path of the upper bound."""
        speed = self.chase_speed
        if speed > self.target_speed:
            return self.upper_bound
        phi, psi = math.atan(self._ratio), math.acos(speed / self.target_speed)
        share = speed / self.target_speed if phi <= psi else (1 + math.cos(psi + phi)) / (2 * math.cos(phi))
        return min(self._cover * share, 1.0)

    def at_speed(self, speed: float) -> "Patrol":
        """The same patrol at another speed. One that chases no slower than it patrols still does."""
        closing = self.closing_speed
        if closing is not None and closing >= self.searcher_speed:
            closing = max(closing, speed)
        return replace(self, searcher_speed=speed, closing_speed=closing)

    def speed_for(self, chance: float) -> float:
        """The least speed at which the upper bound reaches `chance`."""
        return self.target_speed * math.sqrt(max((chance / self._cover) ** 2 - 1, 0))

    def range_for(self, chance: float) -> float:
        """The least detection range at which the upper bound reaches `chance`."""
        return chance * self.channel_width / (2 * math.hypot(1, self._ratio))

    @property
    def _ratio(self) -> float:
        """The searcher's speed over the target's."""
        return self.searcher_speed / self.target_speed

    @property
    def _cover(self) -> float:
        """The share of the channel's width that is in view at once."""
        return 2 * self.detection_range / self.channel_width
