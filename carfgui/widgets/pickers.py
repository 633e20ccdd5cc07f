"""Picking one of several things by key. The user's choice holds whenever it is among those on offer."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QSizePolicy, QTabBar, QWidget

from carfgui.widgets.controls import Choice, row
from carfgui.widgets.text import without_shortcut


class _Picker(QWidget):
    picked = Signal()

    def __init__(self, name: str, control: QTabBar | Choice) -> None:
        super().__init__()
        self._control = control
        self._titles: dict[str, str] = {}
        self._wanted = ""
        control.setAccessibleName(name)
        self.setLayout(row(control))

    @property
    def key(self) -> str:
        return list(self._titles)[self._control.currentIndex()] if self._titles else ""

    def pick(self, key: str) -> None:
        self._control.setCurrentIndex(list(self._titles).index(key))

    def offer(self, titles: dict[str, str]) -> None:
        if list(titles.items()) != list(self._titles.items()):
            self._titles = titles
            with QSignalBlocker(self._control):
                self._fill(list(titles.values()))
                if self._wanted in titles:
                    self.pick(self._wanted)

    def _fill(self, titles: list[str]) -> None:
        raise NotImplementedError

    def _user_picked(self) -> None:
        self._wanted = self.key
        self.picked.emit()


class TabPicker(_Picker):
    def __init__(self, name: str) -> None:
        self.bar = QTabBar(expanding=False, drawBase=False)
        super().__init__(name, self.bar)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.bar.currentChanged.connect(self._user_picked)

    def _fill(self, titles: list[str]) -> None:
        while self.bar.count():
            self.bar.removeTab(0)
        for title in titles:
            self.bar.addTab(without_shortcut(title))


class ListPicker(_Picker):
    def __init__(self, name: str) -> None:
        self.box = Choice()
        super().__init__(name, self.box)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.box.setMinimumContentsLength(20)
        self.box.currentIndexChanged.connect(self._user_picked)

    def _fill(self, titles: list[str]) -> None:
        self.box.clear()
        self.box.addItems(titles)
