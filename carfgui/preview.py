"""The example study for a machine with no display: `python -m carfgui.preview FOLDER`."""

import sys
from pathlib import Path

from carfgui.briefing.contents import gather
from carfgui.briefing.files import BRIEFING_FORMATS, export_briefing, export_figure, export_tables
from carfgui.bundled import EXAMPLE_STUDY
from carfgui.plots.headless import ensure_application
from carfgui.streams import standard_streams
from engine.api import reports_of
from engine.core.progress import Progress
from engine.study.format import load_study


def preview(folder: Path) -> None:
    """Print each scenario's headline, and write its figures and tables, and the briefing, into `folder`."""
    ensure_application()
    folder.mkdir(parents=True, exist_ok=True)
    study = load_study(EXAMPLE_STUDY)
    reports = reports_of(study)
    for suffix in BRIEFING_FORMATS:
        export_briefing(gather(study, reports), folder / f"briefing{suffix}", Progress())
    for scenario in study.scenarios:
        report = reports[scenario.id]
        print(f"{scenario.name}: {report.headline}")
        export_tables(report.tables, folder / f"{scenario.id}.xlsx", study.marking)
        for figure in report.figures:
            export_figure(figure, folder / f"{scenario.id}-{figure.key}.png", study.marking)
    print(f"\nThe briefing (briefing.pptx, .xlsx and .pdf), and every figure and table, are in {folder}")


if __name__ == "__main__":
    with standard_streams():
        preview(Path(sys.argv[1]))
