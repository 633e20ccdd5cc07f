"""What every table on screen has in common."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QHeaderView, QTableView, QWidget

Index = QModelIndex | QPersistentModelIndex
NO_PARENT = QModelIndex()

# Plain integers, because a model is asked for every role of every cell and Qt's enums are slow to compare.
DISPLAY = Qt.ItemDataRole.DisplayRole.value
EDIT = Qt.ItemDataRole.EditRole.value
TOOLTIP = Qt.ItemDataRole.ToolTipRole.value
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
FOREGROUND = Qt.ItemDataRole.ForegroundRole.value
LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable

MAX_ROWS_SHOWN = 11
"""In a form that has no height to spare."""
ANY_HEIGHT = 2**24 - 1
"""Qt's own greatest size of a widget."""
_ROWS_MEASURED = 30
_MILLISECONDS_AT_REST = 120
_MAX_COLUMN_PIXELS = 260
_MAX_HEADER_LINE_LETTERS = 11


def two_lines(caption: str) -> str:
    """A long header, broken before its unit, or else at the space nearest its middle."""
    if len(caption) <= _MAX_HEADER_LINE_LETTERS or " " not in caption:
        return caption
    spaces = [index for index, letter in enumerate(caption) if letter == " "]
    cut = min(spaces, key=lambda index: abs(index - len(caption) / 2) - 4 * (caption[index - 1] == ","))
    return f"{caption[:cut]}\n{caption[cut + 1 :]}"


class CellView(QTableView):
    """A compact table whose work does not grow with its number of rows."""

    def __init__(self) -> None:
        super().__init__()
        self.fills_window = self._is_fitted = False
        self._widening = QTimer(self, singleShot=True, interval=_MILLISECONDS_AT_REST)
        self._widening.timeout.connect(self._widen)
        self.verticalScrollBar().valueChanged.connect(self._widen_soon)
        self.verticalScrollBar().rangeChanged.connect(self._widen_soon)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.setHighlightSections(False)  # It would ask about every cell of a selected column.

    def fit_columns(self) -> None:
        """To the first rows. A column widens when rows that need more come into view."""
        for column, width in enumerate(self._widths_for(range(min(self.model().rowCount(), _ROWS_MEASURED)))):
            self.setColumnWidth(column, width)
        self._is_fitted = True
        self._widen_soon()

    def _widen_soon(self) -> None:
        """Once the view has come to rest, so that scrolling stays quick."""
        if self._is_fitted and self.model().rowCount() > _ROWS_MEASURED:
            self._widening.start()

    def _widen(self) -> None:
        step = self.verticalHeader().defaultSectionSize()
        on_show = {self.rowAt(top) for top in range(0, self.viewport().height(), step)} - {-1}
        for column, width in enumerate(self._widths_for(sorted(on_show))):
            if width > self.columnWidth(column) and not self.isColumnHidden(column):
                self.setColumnWidth(column, width)

    def _widths_for(self, rows: Sequence[int]) -> Iterator[int]:
        model, metrics = self.model(), self.fontMetrics()
        for column in range(model.columnCount()):
            # Asked directly: `model.index(row, column).data()` calls back into Python three times for each cell.
            texts = {model.data(model.createIndex(row, column)) or "" for row in rows}
            texts.update(str(model.headerData(column, Qt.Orientation.Horizontal)).split("\n"))
            width = max(metrics.horizontalAdvance(text[:80]) for text in texts)
            yield min(max(width + 14, 48), _MAX_COLUMN_PIXELS)

    def fit_height(self, rows: int) -> None:
        """Be as tall as so many rows. Beyond a few, that is only as far as there is height to spare."""
        bar, row = self.horizontalScrollBar(), self.verticalHeader().defaultSectionSize()
        scrolling = bar.sizeHint().height() if bar.maximum() else 0
        frame = self.horizontalHeader().sizeHint().height() + scrolling + 2 * self.frameWidth() + 2
        self.setMinimumHeight(frame + row * min(max(rows, 1), MAX_ROWS_SHOWN))
        self.setMaximumHeight(ANY_HEIGHT if self.fills_window else min(frame + row * max(rows, 1), ANY_HEIGHT))

    def sizeHint(self) -> QSize:
        usual = super().sizeHint()
        return QSize(usual.width(), self.minimumHeight() or usual.height())

    def shown_among(self, rows: Sequence[int]) -> Sequence[int]:
        """Those that no filter hides."""
        return [row for row in rows if not self.isRowHidden(row)] if self.verticalHeader().sectionsHidden() else rows

    def selected_block(self) -> tuple[Sequence[int], list[int]]:
        """The selected rows and columns that are on show, without listing every cell."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        if not ranges:
            return range(0), []
        rows = range(min(each.top() for each in ranges), max(each.bottom() for each in ranges) + 1)
        columns = range(min(each.left() for each in ranges), max(each.right() for each in ranges) + 1)
        return self.shown_among(rows), [column for column in columns if not self.isColumnHidden(column)]

    def paintEvent(self, event: QPaintEvent, /) -> None:
        """Holds Python's lock for the whole repaint, rather than queue behind a running analysis for each cell."""
        super().paintEvent(event)


def finish_typing(window: QWidget) -> None:
    """Enter any cell that is still being typed in, as if the focus had left it."""
    for view in window.findChildren(QAbstractItemView):
        if view.state() == QAbstractItemView.State.EditingState and (editor := view.indexWidget(view.currentIndex())):
            view.commitData(editor)
            view.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
