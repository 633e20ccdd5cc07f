"""Where each scenario stands on the map of links, by Sugiyama's layered method."""

from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from engine.study.graph import LinkGraph

_SWEEPS = 3


class Gap(NamedTuple):
    """Where the arrows from a scenario pass through a column, so that none runs behind a box."""

    source: str
    depth: int


Node = str | Gap


class LayeredLayout:
    """Each scenario stands to the right of all its sources, and about level with its neighbours."""

    def __init__(self, graph: LinkGraph) -> None:
        self._depths = _depths_in(graph)
        edges = [(source, key) for key in graph.order for source in graph.sources[key]]
        steps = list(dict.fromkeys(step for edge in edges for step in pairwise(self.route(*edge))))
        nodes = dict.fromkeys([*graph.order, *(node for step in steps for node in step)])
        self.columns: list[list[Node]] = [
            [node for node in nodes if self._depth_of(node) == depth] for depth in sorted(set(self._depths.values()))
        ]
        backwards = [(end, start) for start, end in steps]
        for _ in range(_SWEEPS):
            _order_by_barycentre(self.columns[::-1], backwards)
            _order_by_barycentre(self.columns, steps)

    def route(self, source: str, receiver: str) -> list[Node]:
        return [
            source,
            *(Gap(source, depth) for depth in range(self._depths[source] + 1, self._depths[receiver])),
            receiver,
        ]

    def _depth_of(self, node: Node) -> int:
        return node.depth if isinstance(node, Gap) else self._depths[node]


def _depths_in(graph: LinkGraph) -> dict[str, int]:
    """The longest path to each. One with no sources then moves up to the first that needs it."""
    depths: dict[str, int] = {}
    for key in graph.order:
        depths[key] = 1 + max((depths.get(source, -1) for source in graph.sources[key]), default=-1)
    for key in (key for key in graph.order if not graph.sources[key]):
        depths[key] = min((depths[each] - 1 for each in depths if key in graph.sources[each]), default=0)
    return depths


def _order_by_barycentre(columns: list[list[Node]], steps: list[tuple[Node, Node]]) -> None:
    """Sort each column in place, by the mean height of its nodes' neighbours in the column before."""
    for before, column in pairwise(columns):
        heights = {node: (line + 0.5) / len(nodes) for nodes in (before, column) for line, node in enumerate(nodes)}
        pulls = {node: [heights[start] for start, end in steps if end == node and start in heights] for node in column}
        column.sort(key={node: fmean(pulls[node] or [heights[node]]) for node in column}.__getitem__)
