"""Figures and tables to files, chosen by the file's ending."""

from collections.abc import Sequence
from pathlib import Path

from carfgui.briefing.delimited import csv_bytes
from engine.core.figure import Figure
from engine.core.table import Table
from engine.study.atomic import write_atomically

FIGURE_FORMATS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF page"}
TABLE_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV table"}


def export_figure(figure: Figure, path: Path, marking: str = "") -> None:
    """Needs a QApplication. Raises OSError, and then leaves no half-written file."""
    from carfgui.plots import pictures  # Exporting a table must not need Qt.

    render = {".png": pictures.png, ".svg": pictures.svg, ".pdf": pictures.pdf}[path.suffix.lower()]
    write_atomically(path, render(figure, marking))


def export_tables(tables: Sequence[Table], path: Path, marking: str = "") -> None:
    """A workbook takes all the tables, and a CSV file the first."""
    from carfgui.briefing.workbook import workbook_bytes  # Kept out of the window's start-up.

    is_csv = path.suffix.lower() == ".csv"
    write_atomically(path, csv_bytes(tables[0], marking) if is_csv else workbook_bytes(tables, marking))
