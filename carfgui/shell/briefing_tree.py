"""The list in which the analyst ticks and orders a briefing's topics, figures and tables."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QStyle, QTreeWidget, QTreeWidgetItem

from carfgui.briefing.subjects import Source, Subject, chosen_keys, exhibits_of
from engine.catalog import entry_for
from engine.core.figure import Figure
from engine.study.briefing import PartKey, Topic

_KEY = Qt.ItemDataRole.UserRole


class BriefingTree(QTreeWidget):
    def __init__(self, subjects: Sequence[Subject]) -> None:
        super().__init__()
        self.setAccessibleName("Topics of the briefing")
        self.setHeaderLabels(["Topic", "What it is"])
        self.setColumnWidth(0, 250)
        self._saved = {subject.topic.subject: subject.topic for subject in subjects}
        self._first_chosen: dict[str, list[str]] = {}
        self._items: dict[str, QTreeWidgetItem] = {}
        for subject in subjects:
            key, family = subject.topic.subject, entry_for(subject.scenarios[0].kind).family
            self._items[key] = _item([subject.name, family], key, ticked=subject.topic.included)
            self.addTopLevelItem(self._items[key])

    def is_filled(self, subject: str) -> bool:
        return subject in self._first_chosen

    def fill(self, subject: str, sources: Sequence[Source]) -> None:
        """List a topic's figures and tables, once its results are known. The chosen ones come first."""
        exhibits = exhibits_of(sources)
        self._first_chosen[subject] = chosen_keys(self._saved[subject], exhibits, sources)
        chosen = [key for key in self._first_chosen[subject] if key in exhibits]
        with QSignalBlocker(self):
            for key in dict.fromkeys([*chosen, *exhibits]):
                form = "Figure" if isinstance(exhibits[key], Figure) else "Table"
                self._items[subject].addChild(_item([exhibits[key].title, form], key, ticked=key in chosen))
        self._items[subject].setExpanded(self._items[subject] is self.currentItem())

    def describe(self, subject: str, text: str) -> None:
        with QSignalBlocker(self):
            self._items[subject].setText(1, text)

    @property
    def selected_key(self) -> PartKey | None:
        """Its part is empty for a topic as a whole."""
        if (item := next(iter(self.selectedItems()), None)) is None:
            return None
        topic = item.parent()
        return PartKey(topic.data(0, _KEY), item.data(0, _KEY)) if topic else PartKey(item.data(0, _KEY), "")

    def point_to(self, key: PartKey) -> None:
        """Follow the slide on show. The cover, the summary and the backup have no place here."""
        topic = None if key.part.startswith("backup") else self._items.get(key.subject)
        found = next((child for child in _children(topic) if child.data(0, _KEY) == key.part), topic) if topic else None
        with QSignalBlocker(self):
            self.setCurrentIndex(self.indexFromItem(found) if found else QModelIndex())

    def mark_stale(self, keys: Collection[PartKey]) -> None:
        """Those on which the analyst's words are older than the numbers."""
        icon = self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
        with QSignalBlocker(self):
            for subject, topic in self._items.items():
                topic.setIcon(0, icon if any(key.subject == subject for key in keys) else QIcon())
                for child in _children(topic):
                    child.setIcon(0, icon if PartKey(subject, child.data(0, _KEY)) in keys else QIcon())

    def move_current(self, step: int) -> None:
        item = self.currentItem()
        if item is None:
            return
        parent = item.parent() or self.invisibleRootItem()
        index, was_open = parent.indexOfChild(item), item.isExpanded()
        if 0 <= index + step < parent.childCount():
            parent.takeChild(index)
            parent.insertChild(index + step, item)
            item.setExpanded(was_open)
            self.setCurrentItem(item)
            self.itemChanged.emit(item, 0)

    @property
    def topics(self) -> tuple[Topic, ...]:
        return tuple(map(self._topic, _children(self.invisibleRootItem())))

    def _topic(self, item: QTreeWidgetItem) -> Topic:
        subject = item.data(0, _KEY)
        saved = self._saved[subject]
        ticked = [child.data(0, _KEY) for child in _children(item) if _is_ticked(child)]
        unchanged = ticked == self._first_chosen.get(subject, ticked)
        return Topic(subject, _is_ticked(item), saved.exhibits if unchanged else tuple(ticked))


def _item(texts: list[str], key: str, *, ticked: bool) -> QTreeWidgetItem:
    item = QTreeWidgetItem(texts)
    item.setData(0, _KEY, key)
    item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
    return item


def _children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    return [child for index in range(item.childCount()) if (child := item.child(index))]


def _is_ticked(item: QTreeWidgetItem) -> bool:
    return item.checkState(0) == Qt.CheckState.Checked
