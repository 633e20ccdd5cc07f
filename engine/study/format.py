"""The study file: versioned UTF-8 JSON that holds no code and no results. See docs/files.md."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, StringConstraints, ValidationError

from engine.catalog import WHAT_IF, analysis_for, kinds
from engine.core.errors import InputError
from engine.core.inputs import fields_of
from engine.core.measures import MAX_UNIT_LETTERS, Measure, Measures
from engine.core.numerals import tidy
from engine.core.raw import misshapen
from engine.core.wording import listed, quoted
from engine.study.atomic import write_atomically
from engine.study.briefing_format import SavedBriefing, SavedPart, saved_briefing
from engine.study.links import Link, NumberLink, RouteLink
from engine.study.model import DataSource, Scenario, Study
from engine.tables.files import read_bytes
from engine.tables.options import ReadOptions
from engine.transfers.receiver import FilledRows
from engine.transfers.routes import ROUTES
from engine.version import PROGRAM, VERSION

FORMAT = "carf-study"
FORMAT_VERSION = 2
SUFFIX = ".carf"
MAX_BYTES = 500 * 2**20

_UPGRADE = f"Open it with a newer {PROGRAM} than this one ({VERSION})."


class _SavedSource(SavedPart):
    files: Annotated[list[str], Field(min_length=1)]
    columns: dict[str, str] = {}
    answers: dict[str, str] = {}


class _SavedRows(SavedPart):
    columns: list[str] = []
    rows: dict[str, str] = {}


class _SavedLink(SavedPart):
    source: Annotated[str, Field(alias="from")]
    value: str | None = None
    input: list[str | int] | None = None
    to: list[str | int] | None = None
    factor: float = 1
    route: str | None = None
    options: dict[str, str | int | float | bool | None] = {}
    filled: dict[str, _SavedRows | None] = {}


class _SavedScenario(SavedPart):
    id: str
    kind: str
    name: str
    notes: str = ""
    overlaid: bool = False
    sources: dict[str, _SavedSource] = {}
    links: list[_SavedLink] = []
    """Format 1 has none."""
    inputs: dict[str, Any]


class _SavedStudy(SavedPart):
    format: str
    version: int
    saved_by: str = ""
    title: str = ""
    marking: str = ""
    measures: dict[Measure, Annotated[str, StringConstraints(max_length=MAX_UNIT_LETTERS)]] = {}
    """Format 1 has none."""
    scenarios: list[_SavedScenario]
    briefing: SavedBriefing = SavedBriefing()


def save_study(study: Study, path: Path) -> None:
    """Raises OSError, and then whatever was at `path` is still whole."""
    header = {"format": FORMAT, "version": FORMAT_VERSION, "saved_by": VERSION}
    document: dict[str, Any] = {**header, "title": study.title, "marking": study.marking}
    document["measures"] = study.measures.stated
    document["scenarios"] = list(map(_saved, study.scenarios))
    document["briefing"] = saved_briefing(study.briefing)
    data = "".join([*_json_pieces(document, "\n"), "\n"]).encode("utf-8", "backslashreplace")
    if len(data) > MAX_BYTES:
        raise OSError(f"the study is larger than {MAX_BYTES // 2**20} MB, and could not be opened again")
    write_atomically(path, data)


def _saved(scenario: Scenario) -> dict[str, Any]:
    saved = {name: getattr(scenario, name) for name in _SavedScenario.model_fields}
    saved["sources"] = {
        table: {"files": source.files, "columns": source.choices.columns, "answers": source.choices.answers}
        for table, source in scenario.sources.items()
    }
    saved["links"] = list(map(_saved_link, scenario.links))
    return {name: value for name, value in saved.items() if name not in ("sources", "links") or value}


def _saved_link(link: Link) -> dict[str, Any]:
    if isinstance(link, NumberLink):
        follows = "value" if isinstance(link.follows, str) else "input"
        return {"from": link.source, follows: link.follows, "to": link.to, "factor": link.factor}
    filled = {name: part and {"columns": part.columns, "rows": part.rows} for name, part in link.filled.items()}
    return {"from": link.source, "route": link.route, "options": link.options, "filled": filled}


def load_study(path: Path) -> Study:
    """Raises InputError if the file is damaged or too new. The file is only ever read."""
    data = read_bytes(path, MAX_BYTES)
    try:
        return _study_from(_parse(data))
    except InputError as error:
        raise InputError(f"{path.name} {error}") from None


def _parse(data: bytes) -> _SavedStudy:
    try:
        document = json.loads(data, parse_constant=_refuse, parse_float=_finite)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno:,}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"is damaged{where}, or is not a study.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"is not a {PROGRAM} study.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError("is damaged: it has no format version.")
    if version > FORMAT_VERSION:
        raise InputError(f"was saved by a newer version, in format {version}. {_UPGRADE}")
    try:
        return _SavedStudy.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"is damaged: {'.'.join(map(str, first['loc']))}: {first['msg'].lower()}.") from None


def _study_from(saved: _SavedStudy) -> Study:
    if len({scenario.id for scenario in saved.scenarios}) < len(saved.scenarios):
        raise InputError("is damaged: two scenarios have the same id.")
    for scenario in saved.scenarios:
        if scenario.kind not in (*kinds(), WHAT_IF.kind):
            raise InputError(f"holds an analysis of kind {quoted(scenario.kind)}, which is unknown here. {_UPGRADE}")
        if fault := misshapen(fields_of(analysis_for(scenario.kind).inputs), scenario.inputs):
            raise InputError(f"is damaged, or from a newer version: in {quoted(scenario.name)}, {fault}.")
    scenarios = tuple(map(_scenario_from, saved.scenarios))
    measures = Measures(**{str(measure): unit for measure, unit in saved.measures.items()})
    return Study(saved.title, saved.marking, scenarios, saved.briefing.read(), measures)


def _scenario_from(saved: _SavedScenario) -> Scenario:
    sources = {
        table: DataSource(tuple(source.files), ReadOptions(source.columns, answers=source.answers))
        for table, source in saved.sources.items()
    }
    links = tuple(_link_from(link, saved) for link in saved.links)
    return Scenario(**{**dict(saved), "sources": sources, "links": links})


def _link_from(saved: _SavedLink, owner: _SavedScenario) -> Link:
    follows = [each for each in (saved.value, saved.input, saved.route) if each is not None]
    if len(follows) != 1 or (saved.route is None) != bool(saved.to):
        raise InputError(
            f"is damaged: each link of {quoted(owner.name)} must have a route, or else ‘to’ with ‘value’ or ‘input’."
        )
    if saved.route is None:
        followed = tuple(saved.input or ()) if saved.value is None else saved.value
        return NumberLink(saved.source, tuple(saved.to or ()), followed, tidy(saved.factor))
    if saved.route not in ROUTES:
        known = listed(ROUTES, "or", most=99)
        raise InputError(f"links {quoted(owner.name)} by the route {quoted(saved.route)}. Use {known}. {_UPGRADE}")
    fields = fields_of(analysis_for(owner.kind).inputs)
    if any(name not in fields or (part and not fields[name].is_table) for name, part in saved.filled.items()):
        raise InputError(f"is damaged: a link of {quoted(owner.name)} has filled an input that it does not have.")
    filled = {name: FilledRows(tuple(part.columns), part.rows) if part else None for name, part in saved.filled.items()}
    return RouteLink(saved.source, saved.route, saved.options, filled)


def _refuse(text: str) -> float:
    raise ValueError(text)


def _finite(text: str) -> float:
    return value if abs(value := float(text)) < float("inf") else _refuse(text)


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _holds_objects(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and dict in map(type, value))


def _json_pieces(value: Any, new_line: str) -> Iterator[str]:
    """Indented JSON with each row of a table on one line, so that studies read and compare well."""
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(map(_holds_objects, members)):
        yield _encode(value)
        return
    is_object = isinstance(value, dict)
    keys = [f"{_encode(key)}: " for key in value] if is_object else [""] * len(value)
    yield "{" if is_object else "["
    for index, (key, member) in enumerate(zip(keys, members, strict=True)):
        yield f"{',' if index else ''}{new_line} {key}"
        yield from _json_pieces(member, new_line + " ")
    yield new_line + ("}" if is_object else "]")
