"""The main window: its menus, and a tab for each family of analyses."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox, QTabWidget, QWidget

from carfgui.shell.activity import Activity
from carfgui.shell.details import edit_details, edit_measures
from carfgui.shell.document import Document
from carfgui.shell.linking.send_menu import SendMenu
from carfgui.shell.manual import CONTENTS, Manual
from carfgui.shell.recovery import Recovery
from carfgui.shell.runner import Runner
from carfgui.shell.study_files import StudyFiles, recent_files
from carfgui.widgets.cells import finish_typing
from carfgui.widgets.controls import Shortcut, action, column, panel
from carfgui.widgets.tab_order import move_focus
from carfgui.widgets.text import label, without_shortcut
from carfgui.widgets.theme import THEME_CHOICES, apply_theme
from engine.catalog import WHAT_IF, entry_for, families, slug
from engine.study.format import SUFFIX
from engine.version import PROGRAM, VERSION

if TYPE_CHECKING:  # These bring in pyqtgraph and every editor, so they are imported only once the window is up.
    from carfgui.shell.family_tab import FamilyTab
    from carfgui.shell.overview import Overview

Keys = QKeySequence.StandardKey
_USUAL_SIZE = QSize(1366, 800)
_OVERVIEW = "Overview"


class _Tabs(QTabWidget):
    def event(self, event: QEvent, /) -> bool:
        """Qt would repaint the whole page whenever a label on it changed. Only a change in the bar needs that."""
        bar = self.tabBar()
        if event.type() == QEvent.Type.LayoutRequest and bar.height() == bar.sizeHint().height():
            self.updateGeometry()
            return True
        return super().event(event)


class MainWindow(QMainWindow):
    """It appears empty and at once. `start` then fills it."""

    def __init__(self, data_folder: Path) -> None:
        super().__init__()
        self.document, self.runner = Document(self), Runner(self)
        self.recovery = Recovery(self.document, data_folder / "recovery")
        self.files = StudyFiles(self, self.document, self.recovery)
        self._family_tabs: dict[int, FamilyTab] = {}
        self.tabs = _Tabs(documentMode=True)
        self._titles, self._last_family = [*families(), WHAT_IF.family, _OVERVIEW], 0
        self._tab_actions: list[QAction] = []
        """They act on the scenario on show, and the overview has none."""
        for title in self._titles:
            self.tabs.addTab(panel(column()), title)
        self.setCentralWidget(self.tabs)
        self._marking = label(role="heading")
        self._marking.setMaximumWidth(500)
        self.activity = Activity(self.runner)
        self.statusBar().addPermanentWidget(self.activity)
        self.statusBar().addPermanentWidget(self._marking)
        self.activity.hide()
        self.send_menu = SendMenu(self, self.document, lambda: self.tab.finished_results())
        self.send_menu.delivered.connect(self.show_scenario)
        self._add_menus()
        self.setAcceptDrops(True)

        self.document.changed.connect(self._study_changed)
        self.runner.arrived.connect(self.document.take_arrival)
        self.document.history.cleanChanged.connect(self._show_title)
        self.document.revisited.connect(self.show_scenario)
        self.recovery.failed.connect(self.statusBar().showMessage)
        self.document.changed.connect(self.statusBar().clearMessage)  # "Saved" would no longer be true.
        self._show_title()
        geometry = QSettings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_USUAL_SIZE.boundedTo(room * 0.9))
            if self.size() != _USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def start(self, path: Path | None = None) -> None:
        """Open work left by a crash, or else `path`, or else the example study."""
        recovered = self.files.recover()
        if recovered:
            self.tab.show()  # So that it can be seen, if the next question is whether to save it.
        wanted = path is not None and not (recovered and self.document.path == path.absolute())
        if not (path and wanted and self.files.open(path)) and not recovered:
            self.files.open_example()
        self.tabs.currentChanged.connect(self._turn_page)
        self.tab.setFocus()

    @property
    def tab(self) -> "FamilyTab":
        """The tab on show or, on the overview, the last one. It is built when it is first needed."""
        if self._titles[self.tabs.currentIndex()] != _OVERVIEW:
            self._last_family = self.tabs.currentIndex()
        index, title = self._last_family, self._titles[self._last_family]
        if index not in self._family_tabs:
            from carfgui.shell.family_tab import FamilyTab
            from carfgui.shell.what_if_tab import WhatIfTab

            make = WhatIfTab if title == WHAT_IF.family else FamilyTab
            tab = self._family_tabs[index] = make(title, self.document, self.runner, self.send_menu)
            tab.scenario_wanted.connect(self.show_scenario)
            self._fill_page(title, tab)
        return self._family_tabs[index]

    @cached_property
    def overview(self) -> "Overview":
        from carfgui.shell.overview import Overview

        overview = Overview(self.document, self.runner)
        overview.scenario_wanted.connect(self.show_scenario)
        overview.kind_wanted.connect(self.show_kind)
        self._fill_page(_OVERVIEW, overview)
        return overview

    def _fill_page(self, title: str, contents: QWidget) -> None:
        page = self.tabs.widget(self._titles.index(title))
        layout = page.layout() if page else None
        assert layout is not None
        layout.addWidget(contents)
        contents.show()

    def _turn_page(self, index: int) -> None:
        is_overview = self._titles[index] == _OVERVIEW
        for each in self._tab_actions:
            each.setEnabled(not is_overview)
        (self.overview if is_overview else self.tab).show()

    def find_a_question(self) -> None:
        self.tabs.setCurrentIndex(self._titles.index(_OVERVIEW))
        self.overview.questions.setFocus()

    def show_kind(self, kind: str) -> None:
        self.tabs.setCurrentIndex(self._titles.index(entry_for(kind).family))
        self.tab.show_kind(kind)

    def show_scenario(self, scenario_id: str) -> None:
        if scenario := self.document.study.find(scenario_id):
            self.tabs.setCurrentIndex(self._titles.index(entry_for(scenario.kind).family))
            self.tab.show_scenario(scenario)

    def focusNextPrevChild(self, forward: bool, /) -> bool:
        move_focus(self, forward=forward)
        return True

    def closeEvent(self, event: QCloseEvent, /) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        self.runner.evaluator.shut_down()
        self.recovery.close()

    def dragEnterEvent(self, event: QDragEnterEvent, /) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent, /) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self._take(paths))  # Let the file manager go before any dialog opens.

    def _take(self, paths: list[Path]) -> None:
        if studies := [path for path in paths if path.suffix.lower() == SUFFIX]:
            self.files.open(studies[0])
        elif paths:
            self.tabs.setCurrentIndex(self._last_family)
            self.tab.import_tables(paths)

    def _study_changed(self) -> None:
        study = self.document.study
        examples = (example for tab in self._family_tabs.values() for example in tab.examples.values())
        outside = [example for example in examples if study.find(example.id) is None]
        self.runner.evaluator.use(replace(study, scenarios=(*study.scenarios, *outside)))
        self._marking.setText(self.document.study.marking)
        self._show_title()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.name.replace('[*]', '[*][*]')}[*] – {PROGRAM}")
        self.setWindowModified(self.document.is_modified)

    @cached_property
    def manual(self) -> Manual:
        return Manual(self)

    def _add_menus(self) -> None:
        def add(menu: QMenu, text: str, do: Callable[[], object], shortcut: Shortcut = "") -> None:
            menu.addAction(action(self, text, do, shortcut))

        def add_for_tab(menu: QMenu, text: str, do: Callable[[], object], shortcut: Shortcut = "") -> None:
            add(menu, text, do, shortcut)
            self._tab_actions.append(menu.actions()[-1])

        files, history = self.files, self.document.history
        menu = self.menuBar().addMenu("&File")
        add(menu, "&New", files.new, Keys.New)
        add(menu, "&Open…", files.choose_and_open, Keys.Open)
        self.recent_menu = menu.addMenu("Open &recent")
        self.recent_menu.aboutToShow.connect(self._list_recent_files)
        add(menu, "Open the &example", files.open_example)
        menu.addSeparator()
        add(menu, "&Save", files.save, Keys.Save)
        add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        add(menu, "&Title and marking…", lambda: edit_details(self, self.document))
        add(menu, "Currency and &units…", lambda: edit_measures(self, self.document))
        menu.addSeparator()
        add_for_tab(menu, "&Import a table…", lambda: self.tab.import_tables(), "Ctrl+I")
        add_for_tab(menu, "Re&fresh from a newer file…", lambda: self.tab.refresh_tables(), "F5")
        menu.addSeparator()
        add(menu, "&Quit", self.close, "Ctrl+Q")

        menu = self.menuBar().addMenu("&Edit")
        undo, redo = history.createUndoAction(self, "&Undo"), history.createRedoAction(self, "&Redo")
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        for entry, step in ((undo, history.undo), (redo, history.redo)):
            entry.triggered.disconnect()
            entry.triggered.connect(partial(self._after_typing, step))
        menu.addActions([undo, redo])
        menu.addSeparator()
        add_for_tab(menu, "Copy the &scenario", lambda: self.tab.scenario_list.copy.trigger(), "Ctrl+D")
        what_if = QMenu("&What if…", self)
        what_if.aboutToShow.connect(lambda: self._list_what_ifs(what_if))
        self._tab_actions += [menu.addMenu(self.send_menu), menu.addMenu(what_if)]
        add_for_tab(menu, "Ru&n", lambda: self.tab.results.run_asked.emit(), "Ctrl+R")
        add(menu, "&Cancel the run", self.runner.evaluator.cancel, "Ctrl+.")

        self._add_view_menu(self.menuBar().addMenu("&View"))

        menu = self.menuBar().addMenu("&Briefing")
        add(menu, "&Export…", self._export_briefing, "Ctrl+B")
        menu.addSeparator()
        add_for_tab(menu, "Title and &axes of the figure…", lambda: self.tab.results.figures.edit.trigger(), "Ctrl+T")
        add_for_tab(menu, "&Copy the figure", lambda: self.tab.results.figures.copy.trigger(), "Ctrl+Shift+C")
        add_for_tab(menu, "Export the &figure…", lambda: self.tab.results.figures.export.trigger(), "Ctrl+E")
        add_for_tab(menu, "C&opy the table", lambda: self.tab.results.tables.copy.trigger())
        add_for_tab(menu, "Export the &table…", lambda: self.tab.results.tables.export.trigger(), "Ctrl+Shift+E")

        menu = self.menuBar().addMenu("&Help")
        add(menu, "Help on this &tab", self._help_on_tab, "F1")
        add(menu, "Ten-minute t&our", lambda: self.manual.show_page("tour.md"))
        add(menu, "&Manual", lambda: self.manual.show_page(CONTENTS))
        add(menu, "&Validation", lambda: self.manual.show_page("validation.md"))
        add(menu, "&About", lambda: QMessageBox.about(self, PROGRAM, f"{PROGRAM} {VERSION}"))

    def _add_view_menu(self, menu: QMenu) -> None:
        for index, family in enumerate(self._titles):
            menu.addAction(action(self, family, partial(self.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}"))
        menu.addAction(action(self, "&Find a question…", self.find_a_question, "Ctrl+F"))
        menu.addSeparator()
        themes = QActionGroup(self)
        for choice, name in THEME_CHOICES.items():
            entry = themes.addAction(action(self, name, partial(_choose_theme, choice)))
            entry.setCheckable(True)
            entry.setChecked(choice == QSettings().value("theme", "system"))
        menu.addMenu("&Theme").addActions(themes.actions())

    def _list_what_ifs(self, menu: QMenu) -> None:
        menu.clear()
        self.tab.menus.add_result_entries(menu, None, nested=False)

    def _list_recent_files(self) -> None:
        self.recent_menu.clear()
        for path in recent_files():
            entry = self.recent_menu.addAction(without_shortcut(str(path)))
            entry.triggered.connect(lambda _=False, path=path: self.files.open(path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("None yet").setEnabled(False)

    def _after_typing(self, do: Callable[[], None], _checked: bool = False) -> None:
        finish_typing(self)
        do()

    def _export_briefing(self) -> None:
        from carfgui.shell.briefing_dialog import export_briefing_from

        self._after_typing(lambda: export_briefing_from(self, self.document, self.runner))

    def _help_on_tab(self) -> None:
        title = self._titles[self.tabs.currentIndex()]
        if title == _OVERVIEW:
            self.manual.show_page("links.md", "The overview")
        else:
            self.manual.show_page(f"{slug(title)}.md", entry_for(self.tab.kind).question)


def _choose_theme(choice: str) -> None:
    QSettings().setValue("theme", choice)
    apply_theme(choice)
