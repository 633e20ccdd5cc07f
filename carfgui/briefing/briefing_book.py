"""A briefing as an Excel workbook: its tables, the data behind its figures, and its inputs."""

from collections.abc import Iterator

from carfgui.briefing.contents import Contents
from carfgui.briefing.figure_data import figure_table
from carfgui.briefing.pages import Page
from carfgui.briefing.workbook import Sheet, workbook_bytes
from engine.core.progress import Progress
from engine.core.report import values_table
from engine.core.table import Column, Table


def book_bytes(contents: Contents, progress: Progress) -> bytes:
    """Each sheet's name begins with the number of its topic in the summary."""
    sheets = [Sheet(_summary(contents), "Summary", f"{contents.cover.title}  ·  {contents.cover.detail}")]
    backed_up: set[str] = set()

    def add(number: int, owner: str, table: Table, own_words: str = "") -> None:
        heading = "  ·  ".join(filter(None, [f"{owner}: {table.title}", own_words]))
        sheets.append(Sheet(table, f"{number} {table.title}", heading))

    for number, section in enumerate(contents.sections, start=1):
        for page in section.pages:
            for table in [figure_table(page.figure)] if page.figure else page.tables:
                add(number, section.name, table, "  ·  ".join(text for _, text in _own_words(page)))
        has_results = any(page.key.part == "table:results" for page in section.pages)
        for source in section.sources:
            if source.scenario.id not in backed_up:
                backed_up.add(source.scenario.id)
                results = [] if has_results else [values_table(source.report)]
                for table in (*results, *source.inputs, *source.lineage, source.statements):
                    add(number, source.scenario.name, table)
    return workbook_bytes(sheets, contents.marking, progress)


def _summary(contents: Contents) -> Table:
    lead = contents.summary[0]
    rows = [row for page in contents.summary for row in _own_words(page)]
    for table in lead.tables:
        if table.key == "decisions":
            rows += [("Decision", ": ".join(filter(None, map(str, row[:-1])))) for row in table.rows()]
    for number, section in enumerate(contents.sections, start=1):
        rows.append((f"{number}. {section.name}", section.headline))
        rows += [row for page in section.pages for row in _own_words(page)]
        rows += [("Warning", warning) for warning in section.warnings]
    topics, findings = zip(*rows, *(("Left out", omission) for omission in contents.left_out), strict=True)
    return Table("summary", "Summary", [Column("topic", "Topic", topics), Column("finding", "Finding", findings)])


def _own_words(page: Page) -> Iterator[tuple[str, str]]:
    """Each of the analyst's texts on a page, with what it is."""
    figure_title = page.figure.own_title if page.figure else ""
    texts = ("Title", page.own_title), ("Figure", figure_title), (page.so_what_label, page.so_what)
    return ((label, text) for label, text in texts if text)
