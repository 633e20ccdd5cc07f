"""Lives that are given as a start and an end, as inspections and Minitab give them."""

import re
from collections.abc import Sequence

from engine.core.wording import counted
from engine.tables.draft import Draft
from engine.tables.flags import AboutFlag
from engine.tables.leftovers import header_words
from engine.tables.options import IGNORE, Question

_BOUND = r"( (time|bound|limit|age|hours?|hrs|days|km|miles|cycles))*$"
_START = re.compile(rf"^(start|from|left|lower|lo|begin){_BOUND}|last (inspect|good|seen)")
_END = re.compile(rf"^(end|to|right|upper|hi|stop){_BOUND}")
_OPEN_END = ("", "*", "inf", "∞")


def settle_intervals(draft: Draft) -> None:
    """A start beside the time says that a failure came between the two. An open end means that it has not come."""
    start = next((each for each in draft.leftover if _is_bound(draft, each, _START)), None)
    end = draft.roles.get("time")
    if end is None and "time" not in draft.settled:
        end = next((each for each in draft.leftover if _is_bound(draft, each, _END)), None)
    if start is None or end is None or IGNORE + draft.headers[start] in draft.options.answers:
        return
    starts, ends = draft.figures(start), draft.figures(end)
    is_open = [text.casefold() in _OPEN_END for text in draft.texts(end)]
    if "time" in draft.roles and not any(is_open) and not any(starts):
        return
    states = draft.texts(draft.roles["failed"]) if "failed" in draft.roles else []
    has_width = [
        later is not None and (earlier or 0) < later and (earlier is not None or not states)
        for earlier, later in zip(starts, ends, strict=True)
    ]
    has_width = [is_wide and _has_failed(draft, states, row) for row, is_wide in enumerate(has_width)]
    times = [draft.columns[start if is_open[row] else end][row] for row in range(len(ends))]
    if any(has_width):
        text = (
            f"{counted(sum(has_width), 'row')} give a span from {draft.name(start)} to {draft.name(end)}, as "
            "inspections do. The fit needs one age for each failure, so either choice is rough."
        )
        options = {"middle": "take a failure to have come halfway", "end": "take it to have come at the end"}
        if draft.ask(Question("inspections", text, options)) == "middle":
            for row in (row for row, is_wide in enumerate(has_width) if is_wide):
                times[row] = ((starts[row] or 0) + (ends[row] or 0)) / 2
    draft.spent.update((start, end))
    draft.add_column(draft.titles[end], times, "time")
    if any(is_open) and not states:
        draft.add_column("State", ["still running" if each else "failed" for each in is_open], "failed")
    draft.notes.append(f"Each age was taken from {draft.name(end)}, or from {draft.name(start)} where that is open.")


def _has_failed(draft: Draft, states: Sequence[str], row: int) -> bool:
    about = draft.fields["failed"].about
    assert isinstance(about, AboutFlag)
    return not states or (about.meaning_of_phrase(states[row]) is not False and states[row] != "0")


def _is_bound(draft: Draft, column: int, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.search(header_words(draft, column))) and any(each is not None for each in draft.figures(column))
