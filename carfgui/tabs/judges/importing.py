"""The preview of one file of rankings or of many returned forms: their layout, and what they will become."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.importing.preview import PreviewPane
from carfgui.forms.importing.preview_dialog import PreviewDialog
from carfgui.forms.importing.sources import with_choices_that_fit
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets.controls import column
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError
from engine.core.inputs import fields_of
from engine.core.wording import counted, listed, quoted
from engine.judges.files.headed import TABLES
from engine.judges.files.orders import written
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.reading import LAYOUTS, read_file
from engine.judges.ranking.inputs import RankingInputs
from engine.study.model import DataSource
from engine.tables.changes import changes_in_words
from engine.tables.options import ChoiceError, Question, ReadOptions

_MAX_ROWS_SHOWN = 200


class _FileOutcome(NamedTuple):
    parsed: ParsedRankings
    obstacle: str
    """Why the file cannot be used, if it cannot."""


class ImportRankingsDialog(PreviewDialog):
    """With `remembered` choices, it is a refresh."""

    def __init__(
        self, parent: QWidget, paths: Sequence[Path], roster: Roster, remembered: ReadOptions | None = None
    ) -> None:
        self._paths, self._roster, self._refreshes = paths, roster, remembered is not None
        first_read = partial(with_choices_that_fit, self._read, remembered or ReadOptions())
        outcomes, options, self._lapsed = wait_for(parent, "Reading…", first_read)
        super().__init__(
            parent, paths[0].name if len(paths) == 1 else counted(len(paths), "file"), refreshes=self._refreshes
        )
        self.appends = False
        self._parsed_files: list[ParsedRankings] = []
        self._changes: list[str] = []
        self.preview = QTreeWidget()
        self.preview.setRootIsDecorated(False)
        self.preview.setHeaderLabels(["Judge", "Highest first"])
        self.preview.setColumnWidth(0, 170)
        self.preview.setAccessibleName("Preview")
        self.view = PreviewPane(self.preview, options)
        self.view.changed.connect(self._read_again)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        has_answers = bool(roster.rankings or roster.comparisons)
        self.append_button = buttons.addButton("&Add to the panel" if has_answers else "&Import", accept)
        self.replace_button = buttons.addButton("&Replace the panel", accept)
        self.replace_button.setVisible(has_answers)
        self.replace_button.setDefault(has_answers and self._refreshes)
        self.append_button.clicked.connect(lambda: self._finish(appends=True))
        self.replace_button.clicked.connect(lambda: self._finish(appends=False))
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.view, buttons, margin=12, spacing=8))
        self._show(outcomes)

    @property
    def edit(self) -> Edit:
        """The panel with the answers of every file that could be read."""
        names = tuple(path.name for path in self._paths)
        sources = {"rankings": DataSource(names, self.view.options)}
        summary = "" if self.appends else " ".join(self._changes[:1])
        edit = self._roster.with_imported(self._parsed_files, appends=self.appends)
        description = f"refresh from {listed(names, most=2)}" if self._refreshes else edit.description
        return replace(
            edit,
            description=description,
            origin=Origin(listed(names), self.appends, sources=sources, summary=summary, is_refresh=self._refreshes),
        )

    def _read(self, options: ReadOptions) -> list[_FileOutcome]:
        options = replace(options.answering("layout", None), layout=options.answers.get("layout"))
        outcomes = []
        for path in self._paths:
            parsed, obstacle = ParsedRankings(options), ""
            try:
                read_file(path, parsed)
            except InputError as error:
                if isinstance(error, ChoiceError) and len(self._paths) == 1:
                    raise
                question = parsed.open_question
                obstacle = f"{path.name}: {question.text} Choose above." if question else str(error)
            outcomes.append(_FileOutcome(parsed, obstacle))
        return outcomes

    def _read_again(self) -> None:
        try:
            self._show(wait_for(self, "Reading…", partial(self._read, self.view.options)))
        except ChoiceError as error:
            self.view.obstruct([str(error)])
            self._allow(is_clear=False)

    def _show(self, outcomes: Sequence[_FileOutcome]) -> None:
        """The file on show is the first that cannot be used, or else the first."""
        self._parsed_files = [parsed for parsed, obstacle in outcomes if not obstacle]
        obstacles = [obstacle for _, obstacle in outcomes if obstacle]
        shown = next((parsed for parsed, obstacle in outcomes if obstacle), outcomes[0].parsed)
        self._show_answers()
        notes = list(dict.fromkeys(note for parsed in self._parsed_files for note in parsed.notes))
        known = self._roster.names
        if known and (new := {code: "" for each in self._parsed_files for code in each.items if code not in known}):
            notes.insert(0, f"Not among your items, and to be added to them: {listed(map(quoted, new))}.")
        lead = [f"{counted(len(obstacles), 'file')} will be left out."] if obstacles and self._parsed_files else []
        questions = _questions([parsed for parsed, _ in outcomes])
        reading = replace(shown.reading, questions=questions, obstacles=[*lead, *obstacles])
        self.view.show_reading(reading, TABLES[shown.layout].children if shown.layout in TABLES else {}, notes)
        if self._refreshes:
            self._changes = wait_for(self, "Comparing…", self._compare) if self._parsed_files else []
            self.view.show_changes([*self._lapsed, *self._changes])
        self._allow(is_clear=bool(self._parsed_files))

    def _compare(self) -> list[str]:
        old, new = self._roster.raw, self._roster.with_imported(self._parsed_files, appends=False).value
        tables = [spec for name, spec in fields_of(RankingInputs).items() if name in ("rankings", "comparisons")]
        used = [spec for spec in tables if old.get(spec.name) or new.get(spec.name)]
        return [
            line for spec in used for line in changes_in_words(spec, old.get(spec.name, []), new.get(spec.name, []))
        ]

    def _show_answers(self) -> None:
        rankings = [row for parsed in self._parsed_files for row in parsed.rankings]
        pairs = [row for parsed in self._parsed_files for row in parsed.comparisons]
        lines = [[row["judge"], written(row["order"][:60])] for row in rankings[:_MAX_ROWS_SHOWN]]
        for row in islice(pairs, _MAX_ROWS_SHOWN):
            verdict = f"{row.get('higher', '?')} above {row.get('lower', '?')}: {row.get('count', 1)}"
            lines.append([row.get("judge", "The panel"), verdict])
        self.preview.clear()
        self.preview.addTopLevelItems([QTreeWidgetItem(line) for line in lines])
        found = [counted(len(rows), noun) for rows, noun in ((rankings, "ranking"), (pairs, "comparison")) if rows]
        self.view.summary.setText(f"{listed(found)} to import" if found else "Nothing to import yet")

    def _allow(self, *, is_clear: bool) -> None:
        for each in (self.append_button, self.replace_button):
            each.setEnabled(is_clear)

    def _finish(self, *, appends: bool) -> None:
        self.appends = appends
        self.accept()


def _questions(parsed_files: Sequence[ParsedRankings]) -> list[Question]:
    """The layout, and whatever else the reader asked."""
    layouts = {parsed.layout for parsed in parsed_files if parsed.layout}
    meanings = {layout: meaning[0].upper() + meaning[1:] for layout, meaning in LAYOUTS.items()}
    questions = {question.key: question for parsed in parsed_files for question in parsed.questions}
    questions.pop("layout", None)
    return [Question("layout", "Layout", meanings, min(layouts) if len(layouts) == 1 else None), *questions.values()]
