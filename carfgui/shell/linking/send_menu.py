"""The “Send to” menu, which carries the results on show into another scenario."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from carfgui.forms.dialog import FormDialog
from carfgui.shell.document import Document
from carfgui.widgets import dialogs
from carfgui.widgets.text import without_shortcut
from engine.core.errors import InputError
from engine.core.wording import shortened
from engine.transfers.destination import Destination, Sender
from engine.transfers.routes import ROUTES, destinations


class SendMenu(QMenu):
    delivered = Signal(str)
    """The id of the scenario that took the result."""

    def __init__(self, parent: QWidget, document: Document, sender: Callable[[], Sender | None]) -> None:
        super().__init__("Send &to", parent)
        self._owner, self._document, self._sender = parent, document, sender
        self._submenus: dict[tuple[str, ...], QMenu] = {}
        self.aboutToShow.connect(self._list_destinations)

    def _list_destinations(self) -> None:
        self.clear()
        for old in self._submenus.values():
            old.deleteLater()
        self._submenus = {}
        sender = self._sender()
        found: list[Destination] = []
        reason = "These results have nowhere to go" if sender else "There are no finished results"
        try:
            if sender and sender.scenario.kind in ROUTES:
                found += destinations(sender)
        except InputError as error:
            reason = str(error)
        for destination in found:
            entry = self._menu_at(destination.menu[:-1]).addAction(_entry_text(destination.menu[-1]))
            entry.triggered.connect(partial(self._deliver, destination))
        if not found:
            self.addAction(without_shortcut(reason)).setEnabled(False)

    def _menu_at(self, path: tuple[str, ...]) -> QMenu:
        if path and path not in self._submenus:
            self._submenus[path] = self._menu_at(path[:-1]).addMenu(_entry_text(path[-1]))
        return self._submenus.get(path, self)

    def _deliver(self, destination: Destination, _checked: bool = False) -> None:
        answers = []
        if destination.question:
            dialog = FormDialog(self._owner, f"Send to: {destination.menu[0]}", destination.question, "Send")
            is_answered = dialog.exec()
            dialog.deleteLater()
            if not is_answered:
                return
            answers.append(dialog.answers)
        try:
            receiver = destination.deliver(*answers)
        except InputError as error:
            dialogs.tell(self._owner, f"{error}\n\nNothing was sent.")
            return
        self._document.put(receiver, f"send to {shortened(receiver.name, 40)}")
        self.delivered.emit(receiver.id)


def _entry_text(text: str) -> str:
    return without_shortcut(shortened(text, 70))
