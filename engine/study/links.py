"""The links by which a scenario's inputs follow other scenarios. See docs/links.md."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from engine.core.errors import FieldPath
from engine.core.paths import Fields, PathError, locate, name_of
from engine.core.raw import Raw
from engine.transfers.receiver import Filled


@dataclass(frozen=True)
class NumberLink:
    """One number follows a result of another scenario, or one of its inputs."""

    source: str
    """The other scenario's id."""
    to: FieldPath
    follows: str | FieldPath
    """The key of a result, or the path of an input."""
    factor: float = 1

    @property
    def needs_results(self) -> bool:
        return isinstance(self.follows, str)


@dataclass(frozen=True)
class RouteLink:
    """A Send to that stays live."""

    source: str
    route: str
    options: Raw = field(default_factory=dict)
    """The analyst's answers."""
    filled: Filled = field(default_factory=dict)
    """What it filled when it last ran."""

    needs_results = True


Link = NumberLink | RouteLink


class LinkedInputs:
    """Which of a scenario's inputs its links fill. A number's own link decides, and after that the latest route."""

    def __init__(self, fields: Fields, inputs: Raw, links: Sequence[Link]) -> None:
        self._fields, self._inputs = fields, inputs
        self._routes = [link for link in reversed(links) if isinstance(link, RouteLink)]
        self._numbers: dict[FieldPath, Link] = {}
        for link in links:
            if isinstance(link, NumberLink):
                with suppress(PathError):
                    self._numbers[locate(fields, inputs, link.to).path] = link

    def at(self, path: FieldPath) -> Link | None:
        """The link that fills the input at a path of positions."""
        return self._numbers.get(path) or next((link for link in self._routes if self._fills(link, path)), None)

    def _fills(self, link: RouteLink, path: FieldPath) -> bool:
        if not path or path[0] not in link.filled:
            return False
        table = str(path[0])
        if (part := link.filled[table]) is None:
            return True
        rows: Sequence[Raw] = self._inputs.get(table) or ()
        if len(path) < 3 or not isinstance(path[1], int) or path[1] >= len(rows):
            return False
        row = rows[path[1]]
        name = name_of(self._fields[table], row)
        return (
            path[2] in part.columns and str(row.get("code") or name) in part.rows if part.columns else name in part.rows
        )
