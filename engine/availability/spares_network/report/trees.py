"""The two trees, drawn so that a wrong parent is seen."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.availability.spares_network.report.names import part_names, site_names
from engine.availability.spares_network.solve import NetworkResult
from engine.core.arrays import IntArray
from engine.core.figure import Axis, Figure, Line, Nodes
from engine.core.wording import brief, counted, listed, stated

_MAX_SITE_LINES, _MAX_PART_LINES = 20, 16
_LISTED_IN_A_BOX = 4
_LETTERS_OF_A_LISTED_NAME = 16


@dataclass(frozen=True)
class _Box:
    name: str
    detail: str = ""
    children: Sequence["_Box"] = field(default_factory=tuple)

    @property
    def lines(self) -> int:
        return sum(child.lines for child in self.children) or 1

    def gathered(self) -> "_Box":
        """With the childless boxes of each parent listed in one."""
        ends = [child for child in self.children if not child.children]
        if len(ends) > 1:
            ends = [_Box(listed((brief(end.name, _LETTERS_OF_A_LISTED_NAME) for end in ends), most=_LISTED_IN_A_BOX))]
        return _Box(self.name, self.detail, [*(child.gathered() for child in self.children if child.children), *ends])

    def within(self, lines: int) -> "_Box":
        """With its last children listed in one box, if it would take more lines than this."""
        taken = np.cumsum([child.lines for child in self.children])
        if self.lines <= lines or len(self.children) == 1:
            return _Box(self.name, self.detail, [child.within(lines) for child in self.children])
        kept = int(np.count_nonzero(taken < lines))
        return _Box(self.name, self.detail, [*self.children[:kept], _Box(f"{len(self.children) - kept:,} more")])


def site_tree(result: NetworkResult) -> Figure:
    sites, details = result.network.sites, []
    for site, days in enumerate(result.inputs.sites.numbers("ship_days").tolist()):
        platforms = [counted(sites.platforms[site], "platform")] if sites.platforms[site] else []
        shipping = [counted(days, "day")] if sites.echelon[site] and not math.isnan(days) else []
        details.append(", ".join(platforms + shipping))
    boxes = _boxes(sites.supplier, site_names(result), details, sites.by_echelon[0])
    finding = f"{counted(len(sites), 'site')} in {counted(len(sites.by_echelon), 'echelon')}."
    finding += " Each is supplied by the one to its left, with the shipping time shown." if len(sites) > 1 else ""
    return _drawn("site_tree", "Sites tree", finding, "Echelon", _fitted(boxes, _MAX_SITE_LINES))


def part_tree(result: NetworkResult) -> Figure:
    """Only the assemblies that have sub-parts, and as many as fit."""
    network = result.network
    assemblies = network.assemblies[network.family_sizes > 1]
    details = [stated(share) if share else "" for share in (network.share * (network.parent >= 0)).tolist()]
    boxes = _fitted(_boxes(network.parent, part_names(result), details, assemblies[:_MAX_PART_LINES]), _MAX_PART_LINES)
    finding = f"Of {counted(len(network.assemblies), 'part')} on the platform, "
    finding += f"{counted(len(assemblies), 'has', 'have')} sub-parts, shown with their shares of its repairs."
    finding += f" Only the first {len(boxes)} fit here." if len(boxes) < len(assemblies) else ""
    return _drawn("part_tree", "Parts tree", finding, "Indenture", boxes)


def _fitted(tops: list[_Box], lines: int) -> list[_Box]:
    """The first trees that fit into so many lines. The very first is always among them, abridged if need be."""
    if tops[0].lines > lines:
        tops = [tops[0].gathered().within(lines), *tops[1:]]
    return tops[: np.count_nonzero(np.cumsum([top.lines for top in tops]) <= lines)]


def _boxes(parents: IntArray, names: list[str], details: list[str], tops: IntArray) -> list[_Box]:
    children = defaultdict(list)
    for child, parent in enumerate(parents.tolist()):
        children[parent].append(child)

    def box(node: int) -> _Box:
        return _Box(names[node], details[node], [box(child) for child in children[node]])

    return [box(top) for top in tops.tolist()]


def _placed(boxes: Sequence[_Box], level: int, line: int) -> Iterator[tuple[_Box, int, int, int]]:
    """Each box with its level, its line and its parent's line. A parent stands beside its first child."""
    parents_line = line
    for box in boxes:
        yield box, level, line, parents_line
        yield from _placed(box.children, level + 1, line)
        line += box.lines


def _drawn(key: str, title: str, finding: str, level_name: str, tops: Sequence[_Box]) -> Figure:
    placed = list(_placed(tops, 0, 0))
    across: list[float] = []
    down: list[float] = []
    for _, level, line, parents_line in placed:
        if level:
            across += [level - 1, level - 0.5, level - 0.5, level, math.nan]
            down += [parents_line, parents_line, line, line, math.nan]
    boxes, levels, lines, _ = zip(*placed, strict=True)
    nodes = Nodes("", levels, lines, [box.name for box in boxes], [box.detail for box in boxes])
    joins = [Line("", across, down, colour=None)] if across else []
    x = Axis("", categories=[f"{level_name} {level + 1}" for level in range(max(levels) + 1)])
    return Figure(key, title, finding, x, Axis("", categories=[""] * (max(lines) + 1)), [*joins, nodes])
