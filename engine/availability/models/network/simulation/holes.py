"""The platforms at one site, and the holes that backorders leave in them."""

from collections import defaultdict
from random import Random


class PlatformHoles:
    """A part has N × z places, numbered platform by platform. Cannibalization gathers its holes in the first ones."""

    def __init__(self, platforms: int, random: Random, *, cannibalize: bool) -> None:
        self._platforms, self._random, self._cannibalize = platforms, random, cannibalize
        self.backorders = self.down = 0
        self._owed: dict[int, int] = defaultdict(int)
        self._empty_places: dict[int, dict[int, None]] = defaultdict(dict)
        """By part, oldest first."""
        self._holes_in = [0] * platforms

    def is_up(self, draw: float) -> bool:
        """Whether the platform that a uniform draw picks is up."""
        return not self._platforms or not self._holes_in[int(draw * self._platforms)]

    def open_hole(self, part: int, quantity: int, draw: float) -> None:
        """In the platform that the draw picks, if the part is still there. More may be owed than there are places."""
        self.backorders += 1
        self._owed[part] += 1
        empty, places = self._empty_places[part], self._platforms * quantity
        if len(empty) == places:
            return
        place = len(empty) if self._cannibalize else int(draw * places)
        while place in empty:
            place = self._random.randrange(places)
        empty[place] = None
        self._count(place // quantity, 1)

    def fill_hole(self, part: int, quantity: int) -> None:
        self.backorders -= 1
        self._owed[part] -= 1
        empty = self._empty_places[part]
        if self._owed[part] < len(empty):
            place = len(empty) - 1 if self._cannibalize else next(iter(empty))
            del empty[place]
            self._count(place // quantity, -1)

    def _count(self, platform: int, change: int) -> None:
        was_down = self._holes_in[platform] > 0
        self._holes_in[platform] += change
        self.down += (self._holes_in[platform] > 0) - was_down
