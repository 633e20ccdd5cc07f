"""Writes the manual's reference: `python -m tests.manual.reference`."""

from pathlib import Path

from engine.catalog import CATALOG, WHAT_IF, analysis_for, slug
from engine.core.inputs import fields_of
from engine.transfers.routes import ROUTES, route_for
from tests.manual.input_rows import inputs_table
from tests.manual.markdown import code, plain, table
from tests.manual.report_rows import figures_line, results_table, tables_table
from tests.manual.sections import anchor

PAGE = Path(__file__).parents[2] / "docs" / "reference.md"
ENTRIES = (*CATALOG, WHAT_IF)
OPENING = """# Reference

Every input, result, table and figure, with its label in the window and its name in a [script](scripting.md) or a
[study file](files.md). To learn which question to ask and how to read its answer, use its tab's guide.

- A name such as `groups.share` is the field `share` within `groups`, or within each of its rows.
- A *fraction* runs from 0 to 1 in a script, and the window shows it as a percentage.
- Costs, weights and sizes are in the study's own [currency and units](window.md#currency-and-units).
- Some tables, columns and figures appear only when the inputs call for them. A label may name the scenario's own day
  or side, which stands here as N, X or Y.

`python -m tests.manual.reference` writes this page from the program's own declarations."""


def page():
    index = [[each.family, f"[{each.question}](#{anchor(each.question)})", code(each.kind)] for each in ENTRIES]
    parts = [OPENING, table(["tab", "question", "kind"], index), *map(section, ENTRIES), _routes()]
    return "\n\n".join(parts) + "\n"


def section(entry):
    analysis = analysis_for(entry.kind)
    guide = f"{slug(entry.family)}.md#{anchor(entry.question)}"
    opening = f"Its kind is {code(entry.kind)}, and its guide is under [{entry.family}]({guide})."
    if analysis.file_tables:
        opening += f" A data file fills {', '.join(map(code, analysis.file_tables))}."
    parts = {
        "Inputs": inputs_table(analysis.inputs),
        "Results": results_table(entry.kind),
        "Tables": tables_table(entry.kind),
        "Figures": figures_line(entry.kind),
    }
    return "\n\n".join([f"## {entry.question}", opening, *(f"### {title}\n\n{text}" for title, text in parts.items())])


def _routes():
    rows = [
        [code(name), code(entry.sender), ", ".join(map(code, entry.receivers)), entry.title, _options(name)]
        for name, entry in ROUTES.items()
    ]
    opening = "[Send to](links.md#send-to) says what each route brings, and [Files](files.md#links) how one is saved."
    return "\n\n".join(["## Routes of Send to", opening, table(["name", "from", "to", "menu entry", "options"], rows)])


def _options(route):
    options = []
    for name, spec in fields_of(route_for(route).options).items():
        choices = ", ".join(map(code, spec.about.choices))
        options.append(f"{code(name)} {plain(spec.caption)}" + (f" ({choices})" if choices else ""))
    return "; ".join(options)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
