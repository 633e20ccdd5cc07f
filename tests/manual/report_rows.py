"""The reference's tables of an analysis's results, tables and figures."""

import re

from engine.catalog import analysis_for
from engine.core.table import Style
from tests.manual.input_rows import unit_of
from tests.manual.markdown import code, plain, table
from tests.manual.notes import LABELS, NOTES, NUMBERED_KEYS
from tests.manual.samples import sample_reports


def results_table(kind):
    shown = [value for report in sample_reports(kind) for value in report.values]
    fractions = {value.key for value in shown if value.style.percent}
    rows = [
        [code(key), plain(output.label), "fraction" if key in fractions else unit_of(output), plain(output.meaning)]
        for key, output in analysis_for(kind).result.outputs().items()
    ]
    return table(["name", "label", "unit", "meaning"], rows)


def tables_table(kind):
    rows = []
    for key, (title, columns) in tables_of(kind).items():
        listed = "; ".join(f"{code(name)} {plain(label)}" for name, label in columns.items())
        rows.append([code(key), plain(title), listed, NOTES.get((kind, key), "")])
    return table(["name", "title", "columns", "notes"], rows)


def figures_line(kind):
    return "; ".join(f"{code(key)} {plain(title)}" for key, title in figures_of(kind).items()) + "."


def tables_of(kind):
    """By key, each table's title and the labels of its columns. A column that no sample fills has no label."""
    tables = {}
    for each in (each for report in sample_reports(kind) for each in report.tables):
        _, labels = tables.setdefault(each.key, (_label(kind, each.key, each.title), {}))
        for column in each.columns:
            key = _general_key(column.key)
            is_fraction = isinstance(column.style, Style) and column.style.percent
            label = _label(kind, f"{each.key}.{key}", column.label) + (" (fraction)" if is_fraction else "")
            labels[key] = labels.get(key) or label
        for key in each.absent:
            labels.setdefault(_general_key(key), "")
    return tables


def figures_of(kind):
    """Each figure's title, by its key."""
    titles = {}
    for figure in (figure for report in sample_reports(kind) for figure in report.figures):
        key = _general_key(figure.key)
        titles.setdefault(key, _label(kind, f"figure {key}", figure.title))
    return titles


def _general_key(key):
    return next((general for pattern, general in NUMBERED_KEYS.items() if re.fullmatch(pattern, key)), key)


def _label(kind, place, label):
    """Without the names and numbers that belong to one sample."""
    if place in LABELS.get(kind, {}):
        return LABELS[kind][place]
    label = re.sub(r"\b(day|least) \d[\d,.]*", r"\1 N", label)
    return re.sub(r"\bRed\b", "Y", re.sub(r"\bBlue\b", "X", label))
