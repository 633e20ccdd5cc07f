"""What the war reserve's report calls its items, units and periods."""

from collections import Counter

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.solve.reserve import Reserve

MAX_ROWS_DRAWN = 15
"""Names along the axis of a figure."""


def item_labels(inputs: ReserveInputs) -> list[str]:
    """Each item's name, after its code where another item has the same name."""
    names, codes = inputs.items.texts("item"), inputs.items.texts("code")
    uses = Counter(names)
    return [f"{code} {name}" if code and uses[name] > 1 else name for name, code in zip(names, codes, strict=True)]


def unit_labels(reserve: Reserve) -> list[str]:
    """The last holds the items that have a quantity and no holdings."""
    *named, _ = reserve.force.units
    return [*named, "(In no unit)" if named else "Whole force"]


def period_labels(reserve: Reserve) -> list[str]:
    """The first and last day of each period, such as "31–60"."""
    spans = zip(reserve.period_starts.tolist(), reserve.period_ends.tolist(), strict=True)
    return [f"{start + 1}–{end}" if end > start + 1 else str(end) for start, end in spans]


def shown_of(shown: int, count: int, which: str = "worst") -> str:
    """For the finding of a figure that has room for only some of the names."""
    return f" The {which} {shown} of {count:,} are shown." if shown < count else ""
