"""The shapes of a record of lives, such as those of Minitab, Weibull++, reliability and lifelines."""

import re
from collections.abc import Sequence

from engine.core.wording import counted
from engine.tables.draft import Draft
from engine.tables.flags import AboutFlag
from engine.tables.grid import Cell
from engine.tables.headers import is_running_total, split_unit
from engine.tables.leftovers import header_words
from engine.tables.numbers import number_in
from engine.tables.options import IGNORE, Question
from engine.tables.running_totals import difference, is_taken_as_running

QUESTIONS = ("inspections",)

_RUNNING = re.compile(r"suspen|\bsusp\b|censored|surviv|unfailed|not failed|non failure|running|withdrawn|^s$")
_FAILED = re.compile(r"fail|^ttf|^f$|deaths|\bdead\b")
_NUMBER_OF = re.compile(r"\b(number|no|num|n|count|qty|quantity|frequency)\b")
_BOUND = r"( (time|bound|limit|age|hours?|hrs|days|km|miles|cycles))*$"
_START = re.compile(rf"^(start|from|left|lower|lo|begin){_BOUND}|last (inspect|good|seen)")
_END = re.compile(rf"^(end|to|right|upper|hi|stop){_BOUND}")
_ENTRY = re.compile(r"\b(entry|entered|truncat\w*)\b(?! (no|number|id)\b)")
_SERIAL = re.compile(r"^(id|serial|unit|engine|system|machine|vehicle|aircraft|asset)( (id|no|number))?$")
_PLUS = re.compile(r"\s*(?:([\d.,]+) ?\+|> ?([\d.,]+))\s*")
_OPEN_END = ("", "*", "inf", "∞")


def arrange_lives(draft: Draft) -> None:
    """Bring failures and suspensions that stand side by side into one column, and settle any intervals."""
    if "time" not in draft.options.columns or "failed" not in draft.options.columns:
        _stack_failures_and_suspensions(draft)
    _settle_intervals(draft)
    _read_plus_signs(draft)
    for column in draft.leftover:
        _consider_leftover(draft, column)
    if draft.is_open("failed") and "time" in draft.roles and _RUNNING.search(header_words(draft, draft.roles["time"])):
        text = f"The only times are under {draft.name(draft.roles['time'])}, and would all be taken as failures."
        draft.obstacles.append(f"{text} Say which column is the status (failed), or that none is.")


def _consider_leftover(draft: Draft, column: int) -> None:
    words = header_words(draft, column)
    if _ENTRY.search(words) and any(draft.figures(column)):
        draft.ask_to_ignore(column, "each item's age when its record began. Without it the life comes out too long")
    elif not draft.holds_figures(column):
        return
    elif "at risk" in words and ("failed" not in draft.roles or len(draft.tally(draft.roles["failed"])) == 1):
        draft.ask_to_ignore(column, "how many were running. Without the survivors the life comes out too short")
    elif draft.is_open("count") and is_running_total(draft.titles[column]) and _counts_failures(draft, column):
        draft.roles["count"] = column
    elif (
        draft.is_open("count") and words in ("no", "num", "weight") and 1 < len(draft.tally(column)) < len(draft.lines)
    ):
        draft.ask_for_column("count", [column])


def _read_plus_signs(draft: Draft) -> None:
    """Books and R write 300+, or >300, for an item that was still running at 300."""
    if "time" not in draft.roles or not draft.is_open("failed"):
        return
    column = draft.roles["time"]
    marked: dict[Cell, re.Match[str]] = {
        cell: found for cell in set(draft.columns[column]) if isinstance(cell, str) and (found := _PLUS.fullmatch(cell))
    }
    if marked:
        cells = draft.columns[column]
        draft.spent.add(column)
        draft.add_column(
            draft.titles[column],
            [marked[cell][1] or marked[cell][2] if cell in marked else cell for cell in cells],
            "time",
        )
        draft.add_column("Plus sign", ["still running" if cell in marked else "failed" for cell in cells], "failed")


def finish_lives(draft: Draft) -> None:
    """An item that has not yet run tells nothing. The unit of time comes from the file."""
    column = draft.roles.get("count")
    if column is not None and is_running_total(draft.titles[column]) and "time" in draft.roles:
        draft.take(sorted(range(len(draft.rows)), key=lambda row: _number(draft.rows[row].get("time"))))
        if is_taken_as_running(draft, column, is_evident=True):
            difference(draft, "count")
    unused = [row for row, life in enumerate(draft.rows) if life.get("time") == 0 and life.get("failed") is False]
    draft.leave_out(unused, "as still running at age 0, which tells nothing")
    if unit := draft.usage_units.get("time"):
        draft.suggested["time_unit"] = unit
    _ask_about_repairs(draft)


def _number(value: object) -> float:
    return value if isinstance(value, (int, float)) else 0


def _counts_failures(draft: Draft, column: int) -> bool:
    figures = [each for each in draft.figures(column) if each is not None]
    words = header_words(draft, column)
    is_share = re.search(r"percent|prob|fraction|hazard|hours|time", words) or "%" in draft.titles[column]
    return bool(figures and _FAILED.search(words) and not is_share) and not any(each % 1 for each in figures)


def _stack_failures_and_suspensions(draft: Draft) -> None:
    """Their columns hold ages, each perhaps with a count beside it, or else counts at the age in another column."""
    numeric = [column for column in range(len(draft.columns)) if draft.holds_figures(column)]
    words = {column: header_words(draft, column) for column in numeric if column not in draft.spent}
    running = [column for column, text in words.items() if _RUNNING.search(text)]
    failed = [column for column, text in words.items() if _FAILED.search(text) and column not in running]
    failed = [
        column
        for column in failed
        if not re.search(r"mode|code|cause|rate|cost|failure (no|number|id)\b|^$", words[column])
    ]
    time = draft.roles.get("time")
    if time is not None and time not in (*failed, *running):
        sides = {"failed": failed, "still running": running}
        if len(failed) <= 1 >= len(running) and _are_counts(draft, [*failed, *running]):
            _stack(draft, [(state, time, each[0]) for state, each in sides.items() if each])
    elif failed and running and not all(_is_coded(draft, column) for column in running):
        sides = {"failed": failed, "still running": running}
        found = [(state, *_time_and_count(draft, columns, words)) for state, columns in sides.items()]
        _stack(draft, found)


def _is_coded(draft: Draft, column: int) -> bool:
    return set(draft.figures(column)) <= {0, 1, None}


def _are_counts(draft: Draft, columns: Sequence[int]) -> bool:
    """One column of 1 and 0 is a status, and so is one of 1 and 2 or one that stands beside a count."""
    figures = {each for column in columns for each in draft.figures(column) if each is not None}
    if not columns or "count" in draft.roles or any(each % 1 or each < 0 for each in figures):
        return False
    if any(is_running_total(draft.titles[column]) for column in columns) or draft.roles.get("failed") not in (
        None,
        *columns,
    ):
        return False
    is_plural = re.search(r"failures|deaths", header_words(draft, columns[0]))
    is_named = is_plural or _NUMBER_OF.search(header_words(draft, columns[0]))
    return len(columns) == 2 or bool(is_named and max(figures, default=0) > 1)


def _time_and_count(draft: Draft, columns: Sequence[int], words: dict[int, str]) -> tuple[int, int | None]:
    """A count is named for its side, or stands just after the side's ages."""
    counts = [column for column in columns if _NUMBER_OF.search(words[column])]
    time = next((column for column in columns if column not in counts), columns[0])
    beside = [time + 1] if _NUMBER_OF.search(words.get(time + 1, "")) else []
    return time, next((column for column in (*counts, *beside) if column != time), None)


def _stack(draft: Draft, sides: Sequence[tuple[str, int, int | None]]) -> None:
    """Each side is its state, its column of ages and its column of counts. A row may give an entry for each."""
    rows: list[int] = []
    stacked: dict[str, list[Cell]] = {"time": [], "failed": [], "count": [], "unit": []}
    shared_time = len({time for _, time, _ in sides}) == 1
    for state, time, count in sides:
        for row, age in enumerate(draft.columns[time]):
            items = "" if count is None else draft.columns[count][row]
            has_items = number_in(items, ".") not in (None, 0)
            if has_items or (not shared_time and number_in(age, ".") is not None):
                rows.append(row)
                for name, cell in zip(stacked, (age, state, items, split_unit(draft.titles[time])[1]), strict=True):
                    stacked[name].append(cell)
    used = [column for _, time, count in sides for column in (time, count) if column is not None]
    parts = [
        f"{draft.name(count if shared_time and count is not None else time)} as {state}" for state, time, count in sides
    ]
    draft.notes.append(f"The columns were read with {' and '.join(parts)}.")
    empty = set(range(len(draft.lines))) - set(rows)
    draft.left_out |= {draft.lines[row]: "as holding no item" for row in sorted(empty)}
    title = draft.titles[sides[0][1]]
    draft.take(rows)
    draft.spent.update(used)
    draft.roles.pop("count", None)
    draft.add_column(title, stacked["time"], "time")
    draft.add_column("State", stacked["failed"], "failed")
    if any(count is not None for _, _, count in sides):
        draft.add_column("Number in state", stacked["count"], "count")
    draft.settled.add("count")
    if len(set(stacked["unit"])) > 1:
        draft.add_column("Unit of age", stacked["unit"])
        draft.unit_columns["time"] = len(draft.columns) - 1
        draft.spent.add(len(draft.columns) - 1)


def _settle_intervals(draft: Draft) -> None:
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


def _ask_about_repairs(draft: Draft) -> None:
    """A serial that fails several times, at rising ages and before its record ends, has been repaired."""
    for column in draft.leftover:
        if not _SERIAL.search(header_words(draft, column)) or len(draft.tally(column)) == len(draft.rows):
            continue
        records: dict[str, list[tuple[float, bool]]] = {}
        for serial, life in zip(draft.texts(column), draft.rows, strict=True):
            records.setdefault(serial, []).append((_number(life.get("time")), life.get("failed", True) is True))
        several = [sorted(record) for record in records.values() if len(record) > 1]
        if len(several) > 1 and all(
            [failed for _, failed in each] == [*[True] * (len(each) - 1), False] for each in several
        ):
            draft.ask_to_ignore(
                column, "platforms that were repaired and went on, so that its times are ages and not lives"
            )
