"""What the ways of entering one judge's answers have in common."""

import zlib
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from carfgui.forms.editor import Edit
from carfgui.tabs.judges.roster import Roster


class JudgeEntry(QWidget):
    """Like an editor, it keeps no data: it reports an edit to the whole inputs, and is then shown them again."""

    edited = Signal(Edit)

    def __init__(self) -> None:
        super().__init__()
        self.roster, self.judge = Roster({}), 0

    def show_judge(self, roster: Roster, judge: int) -> None:
        if (roster, judge) != (self.roster, self.judge):
            self.roster, self.judge = roster, judge
            self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def chance(self) -> np.random.Generator:
        """The same each time for one judge, and different for the next."""
        return np.random.default_rng([self.judge, zlib.crc32(str(self.roster.raw.get("seed")).encode())])

    def shuffled(self, codes: Sequence[str]) -> list[str]:
        return [codes[place] for place in self.chance().permutation(len(codes))]
