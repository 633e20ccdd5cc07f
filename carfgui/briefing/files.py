"""Figures, tables and briefings to files, in the format that the file's ending names.

Each writer is imported when it is needed, so that neither the window nor a table waits for the others.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from carfgui.briefing.contents import Contents
from carfgui.briefing.delimited import csv_bytes
from engine.core.errors import InputError
from engine.core.figure import Figure
from engine.core.progress import Progress
from engine.core.table import Table
from engine.core.wording import listed
from engine.study.atomic import write_atomically

FIGURE_FORMATS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF page"}
BRIEFING_FORMATS = {".pptx": "PowerPoint slides", ".xlsx": "Excel workbook", ".pdf": "PDF report"}
TABLE_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV table"}


def check_targets(paths: Sequence[Path], formats: Mapping[str, str], source: Path | None, source_name: str) -> None:
    """Refuse an unknown ending, or a target that is the very file being read from."""
    for path in paths:
        if path.suffix.lower() not in formats:
            raise InputError(f"Cannot export to {path.name}: end the name with {listed(formats, 'or')}.")
        if source and path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"Exporting to {path.name} would overwrite {source_name}. Give another name.")


def export_figure(figure: Figure, path: Path, marking: str = "") -> None:
    """Needs a QApplication. Raises OSError, and then leaves no half-written file."""
    from carfgui.plots import pictures

    render = {".png": pictures.png, ".svg": pictures.svg, ".pdf": pictures.pdf}[path.suffix.lower()]
    write_atomically(path, render(figure, marking))


def export_tables(tables: Sequence[Table], path: Path, marking: str = "") -> None:
    """A workbook takes all the tables, and a CSV file the first."""
    from carfgui.briefing.workbook import Sheet, workbook_bytes

    if path.suffix.lower() == ".csv":
        write_atomically(path, csv_bytes(tables[0], marking))
    else:
        write_atomically(path, workbook_bytes([Sheet(table, table.title) for table in tables], marking))


def export_briefing(contents: Contents, path: Path, progress: Progress, template: Path | None = None) -> None:
    """Like `export_figure`. It also raises InputError for a bad template, and CancelledError."""
    if path.suffix.lower() == ".pptx":
        from carfgui.briefing.deck import deck_bytes

        data = deck_bytes(contents, progress, template)
    elif path.suffix.lower() == ".pdf":
        from carfgui.briefing.report_pdf import report_bytes

        data = report_bytes(contents, progress)
    else:
        from carfgui.briefing.briefing_book import book_bytes

        data = book_bytes(contents, progress)
    progress.check()
    write_atomically(path, data)
