"""The workbook behind one chart."""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from carfgui.briefing.workbook import write_text
from engine.core.wording import shortened

TEXT_SIZE = 14
"""In points."""
MAX_NAME_LETTERS = 60
_SHEET = "Sheet1"

Options = dict[str, Any]
"""For XlsxWriter."""


class ChartBook:
    """Once it is finished, python-pptx takes it for a chart's data."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._sheet = self._book.add_worksheet(_SHEET)
        self._columns = 0
        self._is_in_legend: list[bool] = []

    def new_chart(self, **form: str) -> Any:
        return self._book.add_chart(form)

    def column(self, name: str, cells: Iterable[Any]) -> list[Any]:
        """Write a column under its name, and return its range. Text stays text, and NaN is left blank."""
        index, row = self._columns, 0
        self._columns += 1
        write_text(self._sheet, 0, index, shortened(name, MAX_NAME_LETTERS) or " ")
        for row, cell in enumerate(cells, start=1):
            if isinstance(cell, str):
                write_text(self._sheet, row, index, cell)
            elif math.isfinite(cell):
                self._sheet.write_number(row, index, cell)
        return [_SHEET, 1, index, max(row, 1), index]

    def add_series(self, chart: Any, name: str, values: Iterable[float], options: Options, *, in_legend: bool) -> None:
        cells = self.column(name, values)
        chart.add_series({"name": [_SHEET, 0, cells[2]], "values": cells, **options})
        self._is_in_legend.append(in_legend)

    def error_bars(self, name: str, line: Options, *, has_caps: bool, **lengths: Sequence[float]) -> Options:
        """`lengths` are those on the `plus` side, on the `minus` side, or on both."""
        bars = {"type": "custom", "direction": "both" if len(lengths) > 1 else next(iter(lengths))}
        options: Options = {**bars, "end_style": int(has_caps), "line": line}
        for side, each in lengths.items():
            _, top, index, bottom, _ = self.column(f"{name}, {side}", each)
            options |= {f"{side}_values": f"={_SHEET}!{xl_range_abs(top, index, bottom, index)}", f"{side}_data": each}
        return options

    def finish(self, chart: Any) -> None:
        hidden = [index for index, is_listed in enumerate(self._is_in_legend) if not is_listed]
        legend = {"position": "bottom", "font": font(), "delete_series": hidden}
        chart.set_legend(legend if any(self._is_in_legend) else {"none": True})
        chart.set_title({"none": True})
        chart.set_chartarea({"border": {"none": True}, "fill": {"none": True}})
        self._sheet.insert_chart(1, self._columns + 1, chart)
        self._book.close()

    @property
    def xlsx_blob(self) -> bytes:
        return self._file.getvalue()

    def xml_bytes(self, _form: object) -> bytes:
        with zipfile.ZipFile(self._file) as package:
            return package.read("xl/charts/chart1.xml")


def font(size: int = TEXT_SIZE) -> Options:
    return {"size": size, "bold": False}


def literal(text: str) -> str:
    """XlsxWriter would take a caption such as Go!A1 for a reference to a cell. A word joiner stops that, unseen."""
    return re.sub(r"!(?=\$?[A-Z]+\$?\d)", "!\N{WORD JOINER}", text)
