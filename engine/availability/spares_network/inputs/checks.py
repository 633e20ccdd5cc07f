"""The faults of the network's tables that no cell shows alone, each marked at its row."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from engine.availability.models.network.supply import MAX_ECHELONS, MAX_INDENTURES
from engine.core.arrays import IntArray
from engine.core.columns import blame_rows
from engine.core.errors import MAX_PROBLEMS, FieldError, FieldErrors
from engine.core.interruption import interruptible
from engine.core.joins import NO_ROW
from engine.core.wording import brief, counted, quoted, stated
from engine.stats.trees import depths, in_a_circle, roots

if TYPE_CHECKING:
    from engine.availability.spares_network.inputs import NetworkInputs

EXCEPTED = ("demands_per_day", "repair_share", "repair_days", "ship_days")
"""What an exception may set."""

_MAX_SHELVES = 1_000_000
_MAX_SHELF_DAYS = 100_000_000
"""Parts times sites, and that times the days of a war."""
_MAX_FAMILY_SHELVES = 20_000
_MAX_PHASE_DAYS = 40
_MAX_PLATFORMS = 100_000
_NAMED_IN_A_CIRCLE = 5
_ROUNDING_OF_SHARES = 1e-9


def raise_any(faults: Iterable[FieldError]) -> None:
    if found := list(islice(faults, MAX_PROBLEMS)):
        raise FieldErrors(found)


def check_names(inputs: "NetworkInputs") -> Iterator[FieldError]:
    """No two sites, and no two parts, have one name."""
    advice = {"sites": "", "parts": ". A sub-part of several assemblies needs a name for each, and is stocked for each"}
    for table, field in (("sites", "site"), ("parts", "part")):
        first_rows: dict[str, int] = {}
        for row, name in enumerate(interruptible(getattr(inputs, table).texts(field))):
            if name and (first := first_rows.setdefault(" ".join(name.split()), row)) != row:
                yield FieldError((table, row, field), f"{quoted(name)} is also in row {first + 1:,}{advice[table]}")


def check_trees(inputs: "NetworkInputs") -> Iterator[FieldError]:
    """The sites form one tree, and the parts several. Neither is too deep."""
    suppliers, names = inputs.join("sites", "parent"), inputs.sites.texts("site")
    yield from _check_tree("sites", suppliers, names, MAX_ECHELONS, "echelon")
    top, *others = np.flatnonzero(suppliers == NO_ROW).tolist() or [0]
    for row in others:
        reason = f"is needed for {quoted(names[row])}: only the top site has none, and that is {quoted(names[top])}"
        yield FieldError(("sites", row, "parent"), reason)
    yield from _check_tree(
        "parts", inputs.join("parts", "parent"), inputs.parts.texts("part"), MAX_INDENTURES, "indenture"
    )


def _check_tree(table: str, parents: IntArray, names: list[str], levels: int, level: str) -> Iterator[FieldError]:
    is_circling = in_a_circle(parents)
    for row in np.flatnonzero(is_circling).tolist():
        path = [row, int(parents[row])]
        while path[-1] != row and len(path) < _NAMED_IN_A_CIRCLE:
            path.append(int(parents[path[-1]]))
        chain = " → ".join(brief(names[each]) for each in path) + ("" if path[-1] == row else " → …")
        yield FieldError((table, row, "parent"), f"goes round in a circle: {chain}")
    for row in np.flatnonzero((depths(parents, levels) == levels) & ~is_circling[roots(parents)]).tolist():
        reason = f"puts {quoted(names[row])} too deep: there may be at most {counted(levels, level)}"
        yield FieldError((table, row, "parent"), reason)


def check_rows(inputs: "NetworkInputs") -> Iterator[FieldError]:
    """The rules that join the cells of a row, or the rows of a table, once both trees are sound."""
    start, end = inputs.sites.numbers("cut_off_from"), inputs.sites.numbers("cut_off_to")
    yield from blame_rows("sites", "cut_off_from", np.isnan(start) & ~np.isnan(end), "is needed where a cut-off ends")
    yield from blame_rows("sites", "cut_off_to", end < start, "must not be before the cut-off begins")
    if inputs.goal == "target" and not inputs.has_platforms:
        yield FieldError(("target_availability",), "cannot be judged until a site has platforms")
    yield from _check_shares(inputs)
    yield from _check_exceptions(inputs)
    days = np.unique(inputs.phases.numbers("from_day"), return_inverse=True)[1]
    keys = days * (len(inputs.sites) + 1) + inputs.join("phases", "site")
    yield from _contradictions(inputs, "phases", "factor", keys, "site and day")
    yield from _check_size(inputs)


def _check_shares(inputs: "NetworkInputs") -> Iterator[FieldError]:
    parents, shares = inputs.join("parts", "parent"), inputs.parts.numbers("share")
    is_sub_part = parents != NO_ROW
    yield from blame_rows("parts", "share", is_sub_part & np.isnan(shares), "is needed for a sub-part")
    is_orphan = ~is_sub_part & (shares > 0) & (shares < 1)
    yield from blame_rows("parts", "parent", is_orphan, "is needed where there is a share of a parent's repairs")
    totals = np.bincount(parents[is_sub_part], np.nan_to_num(shares[is_sub_part]), len(parents))
    for row in np.flatnonzero(is_sub_part & (totals[parents] > 1 + _ROUNDING_OF_SHARES)).tolist():
        parent, total = quoted(inputs.parts.text_at("part", parents[row])), stated(totals[parents[row]])
        reason = f"adds up to {total} over the sub-parts of {parent}, and must be at most 100%: a repair needs only one"
        yield FieldError(("parts", row, "share"), reason)


def _check_exceptions(inputs: "NetworkInputs") -> Iterator[FieldError]:
    parts, sites = inputs.join("exceptions", "part"), inputs.join("exceptions", "site")
    yield from blame_rows("exceptions", "part", (parts == NO_ROW) & (sites == NO_ROW), "is needed, or else a site")
    is_sub_part = (parts != NO_ROW) & (inputs.join("parts", "parent")[parts] != NO_ROW)
    has_demand = inputs.exceptions.numbers("demands_per_day") > 0
    reason = "cannot be given for a sub-part, whose demand comes from its share of its parent's repairs"
    yield from blame_rows("exceptions", "demands_per_day", is_sub_part & has_demand, reason)
    for field in EXCEPTED:
        yield from _contradictions(
            inputs, "exceptions", field, parts * (len(inputs.sites) + 1) + sites, "part and site"
        )


def _contradictions(inputs: "NetworkInputs", table: str, field: str, keys: IntArray, what: str) -> Iterator[FieldError]:
    """The rows that give another figure than an earlier row with the same key."""
    figures = getattr(inputs, table).numbers(field)
    given = np.flatnonzero(~np.isnan(figures))
    _, first, which = np.unique(keys[given], return_index=True, return_inverse=True)
    earlier = given[first[which]]
    for index in np.flatnonzero(figures[given] != figures[earlier]).tolist():
        reason = f"differs from row {earlier[index] + 1:,}, which is for the same {what}: keep one of them"
        yield FieldError((table, int(given[index]), field), reason)


def _check_size(inputs: "NetworkInputs") -> Iterator[FieldError]:
    sites, shelves = len(inputs.sites), len(inputs.parts) * len(inputs.sites)
    for_these = f"for {counted(sites, 'site')}"
    if shelves > _MAX_SHELVES:
        yield FieldError(("parts",), f"may have at most {_MAX_SHELVES // sites:,} rows {for_these}")
    elif shelves * (inputs.days or 0) > _MAX_SHELF_DAYS:
        yield FieldError(("days",), f"must be at most {_MAX_SHELF_DAYS // shelves:,} for so many parts and sites")
    is_too_large = np.bincount(roots(inputs.join("parts", "parent"))) * sites > _MAX_FAMILY_SHELVES
    reason = f"has too many sub-parts: {for_these} the most is {_MAX_FAMILY_SHELVES // sites - 1:,}"
    yield from blame_rows("parts", "part", is_too_large, reason)
    if inputs.sites.numbers("platforms").sum() > _MAX_PLATFORMS:
        yield FieldError(("sites",), f"may have at most {_MAX_PLATFORMS:,} platforms in all")
    if len(np.unique(inputs.phases.numbers("from_day"))) > _MAX_PHASE_DAYS:
        yield FieldError(("phases",), f"may begin on at most {_MAX_PHASE_DAYS} different days")
