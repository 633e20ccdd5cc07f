"""The shapes of a battle's record: sides under their own names, a row for each side, and losses as running totals."""

import re
from itertools import pairwise

from engine.core.raw import Raw
from engine.core.wording import quoted
from engine.tables.draft import Draft
from engine.tables.grid import Cell
from engine.tables.headers import is_running_total, split_unit, without_running_total
from engine.tables.leftovers import header_words, holds_dates, series_column
from engine.tables.numbers import worked_out
from engine.tables.running_totals import USUAL_FIRST_TOTAL, is_taken_as_running, never_falls
from engine.tables.units import parse_unit

_NOUNS = {
    "strength": {
        "strength",
        "force",
        "forces",
        "available",
        "troops",
        "manpower",
        "effectives",
        "remaining",
        "men",
        "personnel",
    },
    "losses": {"losses", "loss", "casualties", "killed", "lost", "destroyed", "attrition", "cas", "kia"},
}
_IDLE_WORDS = {"of", "the", "daily", "side", "number", "no", "total"}
_OWN_SIDE = {"x", "blue", "friendly", "own", "our", "us"}
_OTHER_SIDE = {"y", "red", "enemy", "opfor", "threat"}
_OTHER_LOSSES = re.compile(r"\b(wounded|missing|captured|wia|mia)\b")
_MIN_RISING_DAYS = 6
"""Daily losses seldom rise for so long on every side."""


def arrange_record(draft: Draft) -> None:
    """Find each side's columns by their nouns, whatever the side is called."""
    if all(
        name in draft.roles or name in draft.settled for name in ("x_strength", "y_strength", "x_losses", "y_losses")
    ):
        return
    sides: dict[str, dict[str, list[int]]] = {}
    for column in range(len(draft.columns)):
        noun, side = _noun_and_side(draft.titles[column])
        if noun and draft.holds_figures(column):
            sides.setdefault(side, {}).setdefault(noun, []).append(column)
    if list(sides) == [""]:
        _turn_sides_into_columns(draft, sides[""])
    elif len(named := [side for side in sides if side]) == 2:
        for letter, side in zip("xy", _in_order(named), strict=True):
            _assign(draft, letter, side, sides[side])
    _ask_about_other_losses(draft)


def _ask_about_other_losses(draft: Draft) -> None:
    for name in (name for name in ("x_losses", "y_losses") if draft.is_open(name)):
        if likely := [column for column in draft.leftover if _noun_and_side(draft.titles[column])[0] == "losses"]:
            draft.ask_for_column(name, likely)
    for column in draft.leftover if "x_losses" in draft.roles else ():
        if _OTHER_LOSSES.search(header_words(draft, column)) and "killed" in header_words(
            draft, draft.roles["x_losses"]
        ):
            draft.ask_to_ignore(column, "losses besides the killed. If they left the battle, add them up in the file")


def finish_record(draft: Draft) -> None:
    """Turn running totals of losses into each row's own."""
    rows = sorted(draft.rows, key=lambda row: row["time"] if isinstance(row.get("time"), (int, float)) else 0)
    sides = [side for side in "xy" if f"{side}_losses" in draft.roles and _is_complete(rows, side)]
    headed = [side for side in sides if is_running_total(draft.titles[draft.roles[f"{side}_losses"]])]
    misfits = {side: _misfits(rows, side) for side in sides}
    if headed:
        sides, is_evident = headed, True
    else:
        is_evident = bool(sides) and all(
            min(each["closing"], each["opening"]) == 0 < each["own"] for each in misfits.values()
        )
        are_rising = all(never_falls([row[f"{side}_losses"] for row in rows], _MIN_RISING_DAYS) for side in sides)
        if not (
            is_evident
            or (sides and are_rising and all(min(each, key=each.__getitem__) != "own" for each in misfits.values()))
        ):
            return
    if is_taken_as_running(draft, draft.roles[f"{sides[0]}_losses"], is_evident=is_evident):
        for side in sides:
            _difference(draft, rows, side, closes_its_row=misfits[side]["closing"] <= misfits[side]["opening"])


def _noun_and_side(title: str) -> tuple[str, str]:
    """The header CasualtiesAllies gives "losses" and "allies". A side may stand in brackets."""
    name, unit = split_unit(title)
    words = without_running_total(name).split()
    nouns = {noun for noun, spellings in _NOUNS.items() if spellings.intersection(words)}
    noun = "losses" if "losses" in nouns else "strength" if nouns else ""
    side = " ".join(word for word in words if word not in _IDLE_WORDS.union(*_NOUNS.values()))
    if not side and re.fullmatch(r"[A-Z][a-z]+", unit) and not is_running_total(unit) and parse_unit(unit) is None:
        side = unit.casefold()
    return (noun or "strength", side) if noun or side in _OWN_SIDE | _OTHER_SIDE else ("", "")


def _in_order(sides: list[str]) -> list[str]:
    """Blue is X and red is Y. Other sides keep the file's order."""
    first, second = (side.casefold() for side in sides)
    return sides[::-1] if first in _OTHER_SIDE or second in _OWN_SIDE else sides


def _assign(draft: Draft, letter: str, side: str, columns: dict[str, list[int]]) -> None:
    for noun, found in columns.items():
        if not draft.is_open(name := f"{letter}_{noun}"):
            continue
        daily = [column for column in found if not is_running_total(draft.titles[column])] or found
        if len(daily) == 1 and daily[0] not in draft.roles.values():
            draft.roles[name] = daily[0]
            draft.notes.append(f"The column {draft.name(daily[0])} was taken as {draft.fields[name].about.label}.")
    if side not in ("x", "y", "blue", "red"):
        title = draft.titles[next(iter(columns.values()))[0]]
        as_written = re.search(re.escape(side), title, re.IGNORECASE)
        draft.suggested[f"{letter}_name"] = as_written[0] if as_written else side.title()


def _turn_sides_into_columns(draft: Draft, columns: dict[str, list[int]]) -> None:
    """From a row for each day and side to a row for each day."""
    day = draft.roles.get("time", next((each for each in draft.leftover if holds_dates(draft, each)), None))
    parting = None if day is None else series_column(draft, day)
    if (
        day is None
        or parting is None
        or len(draft.tally(parting)) != 2
        or any(len(each) > 1 for each in columns.values())
    ):
        return
    sides, days = _in_order(list(draft.tally(parting))), draft.texts(day)
    rows = {(side, each): row for row, (side, each) in enumerate(zip(draft.texts(parting), days, strict=True))}
    firsts = list({each: row for row, each in reversed(list(enumerate(days)))}.values())[::-1]
    turned: dict[str, tuple[str, list[Cell]]] = {}
    for letter, side in zip("xy", sides, strict=True):
        draft.suggested[f"{letter}_name"] = side
        for noun, (column,) in columns.items():
            cells = [
                draft.columns[column][rows[side, days[row]]] if (side, days[row]) in rows else "" for row in firsts
            ]
            turned[f"{letter}_{noun}"] = f"{side} {draft.titles[column]}", cells
    draft.spent.update([parting, *(column for (column,) in columns.values())])
    draft.take(firsts)
    for name, (title, cells) in turned.items():
        draft.add_column(title, cells, name)
    draft.notes.append(f"The rows of {quoted(sides[0])} became side X, and those of {quoted(sides[1])} side Y.")


def _is_complete(rows: list[Raw], side: str) -> bool:
    names = ("time", f"{side}_strength", f"{side}_losses")
    return len(rows) > 2 and all(isinstance(row.get(name), (int, float)) for row in rows for name in names)


def _misfits(rows: list[Raw], side: str) -> dict[str, float]:
    """How far the losses are from the falls in strength, as a row's own, or as totals to its close or opening."""
    losses = [row[f"{side}_losses"] for row in rows]
    falls = [earlier[f"{side}_strength"] - later[f"{side}_strength"] for earlier, later in pairwise(rows)]
    rises = [later - earlier for earlier, later in pairwise(losses)]
    readings = {"own": losses[1:-1], "closing": rises[:-1], "opening": rises[1:]}
    misfits = {
        name: sum(abs(lost - fall) for lost, fall in zip(each, falls[1:], strict=True))
        for name, each in readings.items()
    }
    if len(set(falls)) == 1:  # The strengths tell nothing. A total that starts at 0 has yet to count its own row.
        return {"own": 3, "closing": 1 if losses[0] else 2, "opening": 2 if losses[0] else 1}
    misfits["own"] = min(
        misfits["own"], sum(abs(lost - fall) for lost, fall in zip(losses[2:], falls[1:], strict=True))
    )
    return misfits


def _difference(draft: Draft, rows: list[Raw], side: str, *, closes_its_row: bool) -> None:
    """A total that includes the row's own losses closes it. One that stops short of them opens it."""
    name = f"{side}_losses"
    totals = [row.pop(name) for row in rows]
    rises = [worked_out(later - earlier) for earlier, later in pairwise(totals)]
    if min(rises) < 0:
        draft.obstacles.append(f"The running total under {draft.name(draft.roles[name])} falls. Mend it in the file.")
    for row, rise in zip(rows[1:] if closes_its_row else rows, rises, strict=False):
        row[name] = rise
    if closes_its_row and totals[0] <= USUAL_FIRST_TOTAL * max(rises):
        rows[0][name] = totals[0]
    if any(later["time"] - earlier["time"] != 1 for earlier, later in pairwise(rows)):
        draft.suggested["losses_cover"] = "period"
    when = "includes its own row's" if closes_its_row else "stops short of its own row's"
    draft.notes.append(f"By the falls in strength, each total under {draft.name(draft.roles[name])} {when} losses.")
