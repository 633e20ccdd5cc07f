"""A briefing as an Excel workbook: its tables, the data behind its figures, and its inputs."""

from carfgui.briefing.contents import Contents
from carfgui.briefing.figure_data import figure_table
from carfgui.briefing.workbook import Sheet, workbook_bytes
from engine.core.figure import Figure
from engine.core.progress import Progress
from engine.core.report import values_table
from engine.core.table import Table


def book_bytes(contents: Contents, progress: Progress) -> bytes:
    """Each sheet's name begins with the number of its topic in the summary."""
    sheets = [Sheet(contents.summary, "Summary", f"{contents.title}  ·  {contents.byline}")]
    backed_up: set[str] = set()

    def add(number: int, owner: str, table: Table) -> None:
        sheets.append(Sheet(table, f"{number} {table.title}", f"{owner}: {table.title}"))

    for number, section in enumerate(contents.sections, start=1):
        for exhibit in section.exhibits:
            add(number, section.name, figure_table(exhibit) if isinstance(exhibit, Figure) else exhibit)
        for source in section.sources:
            if source.scenario.id not in backed_up:
                backed_up.add(source.scenario.id)
                results = (
                    [] if any(each.key == "results" for each in section.exhibits) else [values_table(source.report)]
                )
                for table in (*results, *source.inputs, *source.lineage, source.statements):
                    add(number, source.scenario.name, table)
    return workbook_bytes(sheets, contents.marking, progress)
