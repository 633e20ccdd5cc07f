"""Quick entry for paper forms: type `41 40=42 13`, and press Enter for the next judge."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSizePolicy

from carfgui.tabs.judges.entry import JudgeEntry
from carfgui.widgets.controls import StudyLineEdit, column
from carfgui.widgets.text import label, set_role
from engine.core.wording import quoted
from engine.judges.files.orders import Order, Word, order_of, words_in, written, written_code

_MAX_SUGGESTIONS = 6
_HOW = "Highest first; = ties. Tab completes a code or a name. Enter goes to the next judge."


class _CompletingBox(StudyLineEdit):
    def __init__(self, complete: Callable[[], bool]) -> None:
        super().__init__()
        self._complete = complete

    def event(self, event: QEvent, /) -> bool:
        """Tab moves the focus only when there is nothing to complete."""
        is_press = event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent)
        if is_press and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab and self._complete():
            return True
        return super().event(event)


class QuickEntry(JudgeEntry):
    """All that is typed goes into the study at once, right or wrong, but for a code that is still being typed."""

    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._gesture = object()
        self._typed: tuple[int, Order] | None = None
        self.box = _CompletingBox(self._complete)
        self.box.setAccessibleName("Quick entry")
        self.box.setMaxLength(1_000_000)
        self.box.textEdited.connect(lambda: self._report())
        self.box.returnPressed.connect(self._next)
        self.box.editingFinished.connect(self._settle)
        self.message = label()
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self.box, self.message, spacing=2))
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        order = self.roster.order(self.judge)
        if self._typed != (self.judge, order):
            self._typed, self._gesture = None, object()
            self.box.setText(written(order))
        first = [[code] for code in self.roster.names][:4] or [["41"], ["40"], ["42"], ["13"]]
        example = written([first[0], [code for group in first[1:3] for code in group], *first[3:]])
        self.box.setPlaceholderText(f"{self.roster.name(self.judge)}: type the codes, such as {example}")
        self._comment()

    def _words(self) -> list[Word]:
        """With each code spelt as in the item list, whatever its case."""
        names = self.roster.names if self.roster.items else {}
        spellings = {code.casefold(): code for code in names} | {code: code for code in names}
        return [
            word._replace(code=spellings.get(word.code) or spellings.get(word.code.casefold(), word.code))
            for word in words_in(self.box.text())
        ]

    def _unfinished(self, words: list[Word]) -> tuple[Word | None, list[str]]:
        """The word at the cursor, if it is no new code yet but could become one, and the codes it could become."""
        word = next((each for each in words if each.end == self.box.cursorPosition()), None)
        if word is None or self._typed is None:
            return None, []
        others, typed = {each.code for each in words if each is not word}, word.code.casefold()
        free = {code: name for code, name in self.roster.names.items() if code not in others}
        if word.code in free:
            return None, []
        begun = [code for code in free if code.casefold().startswith(typed)]
        named = [code for code, name in free.items() if f" {typed}" in f" {code} {name}".casefold()]
        return (word, list(dict.fromkeys(begun + named))) if begun or named else (None, [])

    def _report(self, *, is_final: bool = False) -> None:
        self._typed = self._typed or (self.judge, [])
        words = self._words()
        unfinished = None if is_final else self._unfinished(words)[0]
        order = order_of(word for word in words if word is not unfinished)
        self._typed = self.judge, order
        if order != self.roster.order(self.judge):
            self.edited.emit(self.roster.with_order(self.judge, order, "type a ranking", self._gesture))
        self._typed = None if is_final else self._typed
        self._comment()

    def _complete(self) -> bool:
        word, codes = self._unfinished(self._words())
        if word is None:
            return False
        text = self.box.text()
        start = f"{text[: word.start]}{written_code(codes[0])} "
        self.box.setText(start + text[word.end :].lstrip())
        self.box.setCursorPosition(len(start))
        self._report()
        return True

    def _settle(self) -> None:
        if self._typed:
            self._report(is_final=True)

    def _next(self) -> None:
        self._settle()
        if fault := self._fault(self._words()):
            self.box.setSelection(fault[0].start, fault[0].end - fault[0].start)
        else:
            self.finished.emit()

    def _fault(self, words: list[Word]) -> tuple[Word, str] | None:
        seen, roster = set(), self.roster
        for word in words:
            if word.code in seen:
                return word, f"{quoted(roster.label(word.code))} is listed twice."
            if roster.items and word.code not in roster.names and word.code not in roster.excluded:
                return word, f"{quoted(word.code)} is not among the items."
            seen.add(word.code)
        return None

    def _comment(self) -> None:
        """Say what is wrong; or else what could come next; or else what was just typed, to check against the form."""
        words = self._words()
        unfinished, codes = self._unfinished(words)
        fault = self._fault([word for word in words if word is not unfinished])
        text = _HOW
        if fault:
            text = fault[1]
        elif codes:
            text = "Tab: " + "  ·  ".join(map(self.roster.label, codes[:_MAX_SUGGESTIONS]))
        elif self._typed and (before := [word for word in words if word.start < self.box.cursorPosition()]):
            text = f"{len(words)} of {len(self.roster.names)}  ·  {self.roster.label(before[-1].code)}"
        self.message.setText(text)
        set_role(self.message, "error" if fault else "hint")
        if bool(self.box.property("wrong")) != bool(fault):
            self.box.setProperty("wrong", bool(fault))
            self.box.style().polish(self.box)
