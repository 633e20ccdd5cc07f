"""Figures and tables to the clipboard."""

import sys

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from carfgui.briefing.delimited import delimited
from carfgui.plots import pictures
from engine.core.figure import Figure
from engine.core.table import Table

_OFFICE_PNG = 'application/x-qt-windows-mime;value="PNG"' if sys.platform == "win32" else "image/png"


def copy_figure(figure: Figure, marking: str = "") -> None:
    picture = pictures.image(figure, marking)
    data = QMimeData()
    data.setImageData(picture)
    data.setData(_OFFICE_PNG, pictures.png_of(picture))
    QGuiApplication.clipboard().setMimeData(data)


def copy_table(table: Table, *, header: bool = True) -> None:
    """Numbers take the system's decimal mark, since that is how a spreadsheet will read them."""
    mark = "," if QLocale().decimalPoint() == "," else "."
    QGuiApplication.clipboard().setText(delimited(table, "\t", header=header, decimal_mark=mark))
