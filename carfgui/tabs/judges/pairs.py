"""Paired comparisons: one pair at a time, in an order and on sides that differ from judge to judge."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy

from carfgui.tabs.judges.entry import JudgeEntry
from carfgui.widgets.controls import STRETCH, action, button, column, row
from carfgui.widgets.text import label


class _ItemButton(QPushButton):
    """A large button whose text wraps."""

    def __init__(self) -> None:
        super().__init__(autoDefault=False)
        self.caption = label(role="headline", wrap=True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self.caption, margin=8))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(8 * self.fontMetrics().height())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_item(self, text: str) -> None:
        self.caption.setText(text)
        self.setAccessibleName(text)
        self.setEnabled(bool(text))


class PairAsker(JudgeEntry):
    def __init__(self) -> None:
        super().__init__()
        self.pair: tuple[str, str] | None = None
        self.question = label(role="heading", wrap=True)
        self.left, self.right = _ItemButton(), _ItemButton()
        self.progress = QProgressBar()
        self.progress.setFormat("%v of %m pairs")
        for side, (choice, key) in enumerate(((self.left, "Left"), (self.right, "Right"))):
            choice.clicked.connect(action(self, key, partial(self._answer, side), key).trigger)
        self.pass_ = action(self, "Can't say", partial(self._answer, None), "Down")
        self.back = action(self, "Back", self._take_back, "Backspace", "Take back the last answer.")
        hint = label("← and → choose, ↓ is “can't say”, and Backspace goes back.", "hint", wrap=True)
        others = row(STRETCH, button(self.back), button(self.pass_), STRETCH)
        for text in (self.question, hint):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        choices = row(self.left, self.right, spacing=12)
        self.setLayout(column(STRETCH, self.question, choices, others, self.progress, hint, STRETCH, spacing=10))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def refresh(self) -> None:
        roster = self.roster
        codes, answered = list(roster.names), roster.answered(self.judge)
        chance = self.chance()
        firsts, seconds = np.triu_indices(len(codes), 1)
        swaps = chance.random(len(firsts)) < 0.5
        lefts, rights = np.where(swaps, seconds, firsts), np.where(swaps, firsts, seconds)
        pairs = ((codes[lefts[place]], codes[rights[place]]) for place in chance.permutation(len(firsts)))
        self.pair = next((pair for pair in pairs if frozenset(pair) not in answered), None)
        for choice, code in zip((self.left, self.right), self.pair or ("", ""), strict=True):
            choice.show_item(roster.names.get(code) or code)
        over = "Every pair is answered." if roster.pair_count else "List at least two items first, on the Items page."
        self.question.setText(f"Which has the higher {roster.quantity.words}?" if self.pair else over)
        self.progress.setRange(0, max(roster.pair_count, 1))
        self.progress.setValue(sum(len(pair) == 2 and pair <= roster.names.keys() for pair in answered))
        self.pass_.setEnabled(self.pair is not None)
        self.back.setEnabled(bool(answered))

    def _answer(self, side: int | None) -> None:
        self.setFocus()
        if self.pair:
            higher, lower = self.pair[::-1] if side else self.pair
            answer = {"higher": higher, "lower": lower, **({"count": 0} if side is None else {})}
            self.edited.emit(self.roster.with_answer(self.judge, answer))

    def _take_back(self) -> None:
        self.edited.emit(self.roster.without_last_answer(self.judge))
