"""The raw inputs of a panel as the form sees them, and the edits that can be made to them. No Qt widgets."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count
from typing import Any

from carfgui.forms.editor import Edit
from engine.core.raw import Raw
from engine.judges.files.orders import Order
from engine.judges.files.parsed import ParsedRankings
from engine.judges.ranking.inputs import ranked_quantity


def as_order(raw: Any) -> Order:
    """A study file may hold anything here. The analysis complains of it, and the form shows what it can."""
    groups = [group if isinstance(group, list) else [group] for group in raw] if isinstance(raw, list) else []
    return [list(map(str, group)) for group in groups if group]


def _text(row: Raw, field: str) -> str:
    return "" if row.get(field) is None else str(row[field])


class Roster:
    """The judges are those with a ranking, then those named only in comparisons, then one who is yet to start.

    That last judge is not in the inputs, and joins them with a first answer.
    """

    def __init__(self, raw: Raw) -> None:
        self.raw = raw
        self.items: list[Raw] = raw.get("items") or []
        self.rankings: list[Raw] = raw.get("rankings") or []
        self.comparisons: list[Raw] = raw.get("comparisons") or []
        self.excluded = list(map(str, left_out)) if isinstance(left_out := raw.get("exclude"), list) else []
        self.quantity = ranked_quantity(raw.get("ranked_by"), _text(raw, "criterion"))

    @cached_property
    def names(self) -> dict[str, str]:
        """By code: the items that are listed or, with none listed, those that the judges have used."""
        listed = {code: _text(row, "name") for row in self.items if (code := _text(row, "item"))}
        return listed or self.used

    @cached_property
    def used(self) -> dict[str, str]:
        codes: dict[str, str] = {}
        for row in self.rankings:
            codes.update({code: "" for group in as_order(row.get("order")) for code in group})
        paired = (_text(row, side) for row in self.comparisons for side in ("higher", "lower"))
        return codes | dict.fromkeys(filter(None, paired), "")

    def label(self, code: str) -> str:
        return f"{code}  {self.names.get(code, '')}".strip()

    @cached_property
    def judges(self) -> list[str]:
        ranked = [_text(row, "judge") or f"Judge {place + 1}" for place, row in enumerate(self.rankings)]
        taken = set(ranked)
        return [*ranked, *(judge for judge in self._answers if judge and judge not in taken)]

    @cached_property
    def _answers(self) -> dict[str, list[Raw]]:
        answers: dict[str, list[Raw]] = {}
        for row in self.comparisons:
            answers.setdefault(_text(row, "judge"), []).append(row)
        return answers

    def name(self, judge: int) -> str:
        if judge < len(self.judges):
            return self.judges[judge]
        taken = set(self.judges)
        return next(name for number in count(len(self.judges) + 1) if (name := f"Judge {number}") not in taken)

    def order(self, judge: int) -> Order:
        return as_order(self.rankings[judge].get("order")) if judge < len(self.rankings) else []

    def answers(self, judge: int) -> list[Raw]:
        return self._answers.get(self.name(judge), [])

    def answered(self, judge: int) -> set[frozenset[str]]:
        return {frozenset((_text(row, "higher"), _text(row, "lower"))) for row in self.answers(judge)}

    @property
    def pair_count(self) -> int:
        return len(self.names) * (len(self.names) - 1) // 2

    def with_order(self, judge: int, order: Order, description: str, gesture: object = None) -> Edit:
        if judge < len(self.rankings):
            return Edit(("rankings", judge, "order"), order, description, gesture)
        return Edit(
            ("rankings",), [*self._rows_before(judge), {"judge": self.name(judge), "order": order}], description
        )

    def _rows_before(self, judge: int) -> list[Raw]:
        """With empty rankings for those who have only compared pairs, so that nobody changes place."""
        return [*self.rankings, *({"judge": name} for name in self.judges[len(self.rankings) : judge])]

    def with_answer(self, judge: int, answer: Raw) -> Edit:
        return Edit(("comparisons",), [*self.comparisons, {**answer, "judge": self.name(judge)}], "compare a pair")

    def without_last_answer(self, judge: int) -> Edit:
        last = self.answers(judge)[-1]
        return Edit(("comparisons",), [row for row in self.comparisons if row is not last], "take back an answer")

    def renamed(self, judge: int, name: str) -> Edit:
        """A name that another judge has is numbered."""
        old = self.name(judge)
        name = _unused(name, set(self.judges) - {old})
        rankings = self._rows_before(judge + 1) + ([{}] if judge >= len(self.judges) else [])
        rankings[judge] = {**rankings[judge], "judge": name}
        comparisons = [{**row, "judge": name} if _text(row, "judge") == old else row for row in self.comparisons]
        return self._changed("name a judge", rankings=rankings, comparisons=comparisons)

    def without_judge(self, judge: int) -> Edit:
        name = self.name(judge)
        rankings = [{**row, "judge": self.judges[place]} for place, row in enumerate(self.rankings) if place != judge]
        comparisons = [row for row in self.comparisons if _text(row, "judge") != name]
        return self._changed(f"remove {name}", rankings=rankings, comparisons=comparisons)

    def without_answers(self) -> Edit:
        return self._changed("remove all judges", rankings=[], comparisons=[], panel_size=None)

    def emptied(self) -> Edit:
        return self._changed("start a new panel", **dict.fromkeys(_ABOUT_THE_ITEMS))

    def recoded(self, row: int, code: str) -> Edit:
        """An item's code changed wherever it is used."""
        old = _text(self.items[row], "item")

        def swapped(entry: Raw, *fields: str) -> Raw:
            return {**entry, **{field: code for field in fields if _text(entry, field) == old}}

        def reordered(entry: Raw) -> Raw:
            groups = as_order(entry.get("order"))
            return {**entry, "order": [[code if each == old else each for each in group] for group in groups]}

        return self._changed(
            "change Code",
            items=[swapped(item, "item") for item in self.items],
            rankings=list(map(reordered, self.rankings)),
            comparisons=[swapped(each, "higher", "lower") for each in self.comparisons],
            anchors=[swapped(each, "item") for each in self.raw.get("anchors") or []],
            exclude=[code if each == old else each for each in self.excluded],
        )

    def with_imported(self, parsed_files: Sequence[ParsedRankings], *, appends: bool) -> Edit:
        """Items that no judge uses any more are dropped on replacing, with their anchors. Known names are kept."""
        names: dict[str, str] = {}
        for parsed in parsed_files:
            names |= {code: name or names.get(code, "") for code, name in parsed.items.items()}
        known = self.names
        if appends or names.keys() <= known.keys():
            names = known | {code: name for code, name in names.items() if not known.get(code)}
        names = {code: name or known.get(code, "") for code, name in names.items()}
        rankings, comparisons = (list(self.rankings), list(self.comparisons)) if appends else ([], [])
        taken = set(self.judges if appends else ())
        for parsed in parsed_files:
            theirs = dict.fromkeys(_text(row, "judge") for row in (*parsed.rankings, *parsed.comparisons))
            new = {judge: _unused(judge, taken) for judge in theirs if judge}
            rankings += [{**row, "judge": new[row["judge"]]} for row in parsed.rankings]
            comparisons += [
                {**row, "judge": new[row["judge"]]} if "judge" in row else row for row in parsed.comparisons
            ]
        anchors = self.raw.get("anchors") or []
        return self._changed(
            "import judges",
            items=[{"item": code, "name": name} if name else {"item": code} for code, name in names.items()],
            rankings=rankings,
            comparisons=comparisons,
            anchors=anchors if all(_text(each, "item") in names for each in anchors) else [],
            exclude=[code for code in self.excluded if code in names or appends],
        )

    def _changed(self, description: str, **fields: Any) -> Edit:
        raw = {name: value for name, value in {**self.raw, **fields}.items() if value is not None and value != []}
        return Edit((), raw, description)


_ABOUT_THE_ITEMS = ("items", "rankings", "comparisons", "panel_size", "anchors", "exclude")


def _unused(name: str, taken: set[str]) -> str:
    """The name, numbered if it must be. It is then taken."""
    candidates = (name if number == 1 else f"{name} ({number})" for number in count(1))
    free = next(each for each in candidates if each not in taken)
    taken.add(free)
    return free
