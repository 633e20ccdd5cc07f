"""The “Send to” menu, which links the results on show to another scenario, or copies them there."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any

from pydantic import create_model
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from carfgui.shell.document import Document
from carfgui.widgets import dialogs
from carfgui.widgets.text import without_shortcut
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.wording import quoted, shortened
from engine.study.delivery import Delivered
from engine.study.editing import with_edited
from engine.study.model import Scenario
from engine.study.sending import Destination, destinations
from engine.transfers.receiver import NearMatch

_AS_A_COPY = "A copy, with no link"


class SendMenu(QMenu):
    delivered = Signal(str)
    """The id of the scenario that took the result."""

    def __init__(
        self, parent: QWidget, document: Document, on_show: Callable[[], tuple[Scenario, Report] | None]
    ) -> None:
        super().__init__("Send &to", parent)
        self._owner, self._document, self._on_show = parent, document, on_show
        self._submenus: dict[tuple[str, ...], QMenu] = {}
        self.aboutToShow.connect(self._list_destinations)

    def _list_destinations(self) -> None:
        self.clear()
        for old in self._submenus.values():
            old.deleteLater()
        self._submenus = {}
        results = self._on_show()
        found = list(destinations(self._document.study, *results)) if results else []
        for lead in ((), (_AS_A_COPY,)) if found else ():
            self.addSeparator()
            for destination in found:
                entry = self._menu_at((*lead, *destination.menu[:-1])).addAction(_entry_text(destination.menu[-1]))
                entry.triggered.connect(partial(self._send, destination, bool(lead)))
        if not found:
            reason = "These results have nowhere to go" if results else "There are no finished results"
            self.addAction(reason).setEnabled(False)

    def _menu_at(self, path: tuple[str, ...]) -> QMenu:
        if path and path not in self._submenus:
            self._submenus[path] = self._menu_at(path[:-1]).addMenu(_entry_text(path[-1]))
        return self._submenus.get(path, self)

    def _send(self, destination: Destination, as_a_copy: bool, _checked: bool = False) -> None:
        try:
            delivery = self._delivery_to(destination)
        except InputError as error:
            dialogs.tell(self._owner, f"{error}\n\nNothing was sent.")
            return
        if delivery is None:
            return
        study, receiver = self._document.study, delivery.scenario
        if as_a_copy:
            receiver = destination.as_a_copy(delivery)
        elif study.find(destination.source.id) is None:  # A worked example must join the study to be followed.
            study = study.with_scenario(destination.source)
        self._document.change(with_edited(study, receiver), f"send to {shortened(receiver.name, 40)}", receiver.id)
        self.delivered.emit(receiver.id)

    def _delivery_to(self, destination: Destination) -> Delivered | None:
        """None if the analyst gives up. Raises InputError."""
        title = f"Send to: {destination.menu[0]}"
        answers = self._ask(title, question) if (question := destination.question()) else {}
        if answers is None:
            return None
        delivery = wait_for(self._owner, "Sending…", partial(destination.send, answers))
        if not (near := delivery.near_matches):
            return delivery
        if (ticks := self._ask("Are these the same? Tick those that are", _pairing_question(near))) is None:
            return None
        pairs = [match for match, is_ticked in zip(near, ticks.values(), strict=True) if is_ticked]
        return wait_for(self._owner, "Sending…", partial(destination.send, answers, pairs)) if pairs else delivery

    def _ask(self, title: str, question: type[Inputs]) -> Raw | None:
        from carfgui.forms.dialog import FormDialog  # The window appears before the editors are loaded.

        dialog = FormDialog(self._owner, title, question, "Send")
        answers = dialog.answers.model_dump() if dialog.exec() else None
        dialog.deleteLater()
        return answers


def _pairing_question(near: Sequence[NearMatch]) -> type[Inputs]:
    fields: dict[str, Any] = {
        f"pair_{index}": (Annotated[bool, About(f"{quoted(each.sent.name)} is the row {quoted(each.row_name)}")], False)
        for index, each in enumerate(near)
    }
    return create_model("NearMatches", __base__=Inputs, **fields)


def _entry_text(text: str) -> str:
    return without_shortcut(shortened(text, 70))
