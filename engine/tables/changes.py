"""What a newer file changes in a table, in words."""

import json
from collections import Counter
from collections.abc import Sequence

from engine.core.inputs import FieldSpec, Form
from engine.core.raw import Raw, to_text
from engine.core.wording import counted, given, listed, quoted
from engine.tables.headers import is_running_total

_MAX_NAMED = 4


def changes_in_words(table: FieldSpec, old: Sequence[Raw], new: Sequence[Raw]) -> list[str]:
    """First a summary, and then the details. Rows are followed by their names, or else compared whole."""
    key = _key_fields(table, old, new)
    if key:
        before, after = ({tuple(row.get(name) for name in key): row for row in rows} for rows in (old, new))
        added, removed = [each for each in after if each not in before], [each for each in before if each not in after]
        changed = [each for each in after if each in before and after[each] != before[each]]
        counts = len(added), len(changed), len(removed)
        details = [f"{verb}: {_names(keys)}." for verb, keys in (("Added", added), ("Removed", removed)) if keys]
        details += [f"{_names([each])}: {_edits(table, before[each], after[each])}." for each in changed[:_MAX_NAMED]]
    else:
        old_rows, new_rows = (Counter(map(_frozen, rows)) for rows in (old, new))
        counts, details = ((new_rows - old_rows).total(), 0, (old_rows - new_rows).total()), []
    if not any(counts):
        return [f"{table.about.label}: no change."]
    parts = [f"{count:,} {verb}" for count, verb in zip(counts, ("added", "changed", "removed"), strict=True) if count]
    summary = f"{table.about.label}: {counted(len(new), 'row')} in place of {len(old):,}, with {listed(parts)}."
    return [summary, *_totals(table, old, new), *details]


def _key_fields(table: FieldSpec, old: Sequence[Raw], new: Sequence[Raw]) -> list[str]:
    """The fewest of the leading fields that tell all the rows apart, before and after. None may be a figure."""
    names = [
        name for name, spec in table.children.items() if spec.form in (Form.TEXT, Form.DATE) or spec.about.day_zero
    ]
    for length in range(1, len(names) + 1):
        keys = [[tuple(row.get(name) for name in names[:length]) for row in rows] for rows in (old, new)]
        if all(len(set(each)) == len(each) for each in keys) and any(any(key) for key in keys[1]):
            return names[:length]
    return []


def _frozen(row: Raw) -> object:
    try:
        return frozenset(row.items())
    except TypeError:  # A ranking holds a list.
        return json.dumps(row, sort_keys=True)


def _names(keys: Sequence[tuple[object, ...]]) -> str:
    names = (", ".join(str(part) for part in key if part is not None) for key in keys)
    return listed(map(quoted, names), most=_MAX_NAMED)


def _edits(table: FieldSpec, old: Raw, new: Raw) -> str:
    def shown(spec: FieldSpec, row: Raw) -> str:
        text = to_text(spec, row.get(spec.name))
        return "blank" if not text else text if spec.is_numeric else quoted(text)

    specs = (spec for name, spec in table.children.items() if old.get(name) != new.get(name))
    return listed((f"{spec.about.label} from {shown(spec, old)} to {shown(spec, new)}" for spec in specs), most=3)


def _totals(table: FieldSpec, old: Sequence[Raw], new: Sequence[Raw]) -> list[str]:
    """A total that has moved a long way is the quickest sign of a file that was misread."""
    moves = []
    for name, spec in table.children.items():
        before, after = (
            sum(each for row in rows if isinstance(each := row.get(name), (int, float))) for rows in (old, new)
        )
        if spec.about.adds_up and before != after and not is_running_total(spec.about.label):
            moves.append(f"{spec.about.label} from {given(before)} to {given(after)}")
    return [f"In all: {listed(moves)}."] if moves else []
