"""Sending out blank forms, and exporting the judges' answers."""

from PySide6.QtWidgets import QWidget

from carfgui.briefing.prompts import announce, prompt_to_export_tables
from carfgui.tabs.judges.blank_forms import blank_pdf, blank_workbook
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets import dialogs
from carfgui.widgets.waiting import wait_for
from engine.core.table import Column, Table
from engine.study.atomic import write_atomically, write_failure


def prompt_for_blank_form(parent: QWidget, roster: Roster, marking: str, suffix: str) -> None:
    kind, make = {".pdf": ("PDF to print", blank_pdf), ".xlsx": ("Excel workbook", blank_workbook)}[suffix]
    if len(roster.names) < 2:
        dialogs.tell(parent, "A form needs at least two items. List them on the Items page.")
    elif path := dialogs.choose_target(parent, "Save a blank form", "Ranking form", {suffix: kind}):
        try:
            write_atomically(path, make(roster, marking))
        except OSError as error:
            dialogs.tell(parent, write_failure(path, error))
        else:
            announce(parent, f"Saved the form as {path}")


def prompt_to_export_rankings(parent: QWidget, roster: Roster, marking: str) -> None:
    table = wait_for(parent, "Exporting…", lambda: rankings_table(roster))
    if table.row_count:
        prompt_to_export_tables(parent, [table], marking)
    else:
        dialogs.tell(parent, "There are no rankings. Paired comparisons are exported from the Pair counts page.")


def rankings_table(roster: Roster) -> Table:
    """In the layout `long`, which imports again unchanged."""
    rows = [
        (roster.name(judge), rank, code, roster.names.get(code, ""))
        for judge in range(len(roster.rankings))
        for rank, group in enumerate(roster.order(judge), start=1)
        for code in group
    ]
    keys = ("judge", "rank", "item", "name")
    columns = [Column(key, key.capitalize(), [row[place] for row in rows]) for place, key in enumerate(keys)]
    return Table("rankings", "Rankings", columns)
