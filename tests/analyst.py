"""Drives the real window as a person would: by its menus, keys, clicks and dialogs."""

from contextlib import contextmanager

from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QMenu, QProgressDialog

from carfgui.forms.form import CardsEditor

CONTROL = Qt.KeyboardModifier.ControlModifier


class Analyst:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.messages = []
        self._responses, self._failures = [], []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._notice_dialog)
        self._watch.start()
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1366, 700)
        window.show()

    def start(self, path=None):
        self.window.start(path)
        return self.settle()

    def look_away(self):
        self._watch.stop()

    def leave(self):
        self.window.document.history.setClean()
        self.window.close()
        self.look_away()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert not self._failures

    @property
    def tab(self):
        return self.window.tab

    @property
    def results(self):
        return self.tab.results

    @property
    def study(self):
        return self.window.document.study

    @property
    def inputs(self):
        return self.tab.scenario.inputs

    @property
    def report(self):
        self.settle()
        assert self.results.is_current, self.results.notice.text()
        return self.results.report.to_dict()

    def settle(self):
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: self.window.runner.evaluator.fraction_done is None, timeout=120_000)
        return self

    def field(self, *path):
        editor = self.tab.form
        for step in path:
            editor = editor.forms[step] if isinstance(editor, CardsEditor) else editor.editor(step)
        return editor

    def focus(self, widget):
        widget.activateWindow()
        self.qtbot.waitUntil(widget.isActiveWindow)
        widget.setFocus()

    def type_in(self, editor, text):
        self.focus(editor.box)
        editor.box.selectAll()
        QTest.keyClick(editor.box, Qt.Key.Key_Delete)
        QTest.keyClicks(editor.box, text)

    def choose(self, box, text):
        """Pick from a drop-down list."""
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text, Qt.MatchFlag.MatchContains), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        assert text in box.currentText()

    def select_cell(self, table, row, name):
        self.focus(table.view)
        index = table.model.index(row, [spec.name for spec in table.model.columns].index(name))
        assert not table.view.isColumnHidden(index.column())
        table.view.setCurrentIndex(index)
        return index

    def set_cell(self, table, row, name, text, *, enter=True):
        index = self.select_cell(table, row, name)
        QTest.keyClick(table.view, Qt.Key.Key_F2)
        editor = table.view.indexWidget(index)
        if isinstance(editor, QComboBox):
            self.choose(editor, text)
        else:
            QTest.keyClicks(editor, text)
        if enter:
            QTest.keyClick(editor, Qt.Key.Key_Return)
            QApplication.processEvents()

    def paste(self, table, text):
        QApplication.clipboard().setText(text)
        self.focus(table.view)
        self.press(Qt.Key.Key_V, CONTROL)

    def drop(self, *paths):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(path) for path in paths])
        rest = Qt.DropAction.CopyAction, files, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(700, 90), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(700, 90), *rest))
        QApplication.processEvents()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        if not QApplication.focusWidget():
            self.focus(self.tab)
        QTest.keyClick(QApplication.focusWidget(), key, modifier)

    def click(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        found = [each for each in buttons if each.isVisible() and each.text().replace("&", "").startswith(text)]
        assert found, f"No button says {text!r}"
        assert found[0].isEnabled(), f"{text!r} is greyed"
        QTest.mouseClick(found[0], Qt.MouseButton.LeftButton)

    def menu(self, *names):
        self.pick(self.window.menuBar(), *names)

    def pick(self, menu, *names):
        for name in names:
            entry = next(each for each in menu.actions() if each.text().replace("&", "").startswith(name))
            menu = next((each for each in self.window.findChildren(QMenu) if each.menuAction() is entry), None)
            if menu:
                menu.aboutToShow.emit()
        entry.trigger()

    @contextmanager
    def answering(self, *responses):
        """Expect a dialog for each response: a button's text, a path for a file chooser, or a function."""
        self._responses += responses
        yield
        self.qtbot.waitUntil(lambda: not self._responses and QApplication.activeModalWidget() is None)
        if self._failures:
            raise self._failures.pop()

    def _notice_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog and not isinstance(dialog, QProgressDialog) and not dialog.property("noticed"):
            dialog.setProperty("noticed", True)
            QTimer.singleShot(0, lambda: self._respond(dialog))

    def _respond(self, dialog):
        self.messages.append(dialog.property("text") or dialog.windowTitle())
        try:
            assert self._responses, f"Unexpected dialog: {self.messages[-1]}"
            response = self._responses.pop(0)
            if callable(response):
                response(dialog)
            elif isinstance(response, str):
                self.click(response, dialog)
            else:
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(response))
                dialog.accept()
        except Exception as failure:
            self._failures.append(failure)
            dialog.reject()
