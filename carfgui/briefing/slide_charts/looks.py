"""The colours, lines and markers of a native chart, which follow those of the window."""

from carfgui.briefing.slide_charts.book import Options
from carfgui.widgets.theme import LIGHT
from engine.core.figure import Line, Mark, Points

NOTHING = {"none": True}
_DASHES = ("solid", "dash", "square_dot", "dash_dot", "long_dash")
_MARKERS = ("circle", "diamond", "square", "triangle")
_MANY_POINTS = 100


def colour_of(mark: Mark, strength: float = 1.0) -> str:
    return LIGHT.blend(LIGHT.colour(mark.colour), strength).name()


def line_of(mark: Mark) -> Options:
    width = 2.75 if isinstance(mark, Line) and mark.colour is not None else 1.25
    return {"color": colour_of(mark), "width": width, "dash_type": _DASHES[mark.pattern_number % len(_DASHES)]}


def series_look(mark: Mark) -> Options:
    """Markers for points, and a line for anything else."""
    if not isinstance(mark, Points):
        return {"line": line_of(mark), "marker": {"type": "none"}}
    colour, shape = {"color": colour_of(mark)}, _MARKERS[mark.pattern_number % len(_MARKERS)]
    size = 9 if len(mark.x) < _MANY_POINTS else 4
    return {"line": NOTHING, "marker": {"type": shape, "size": size, "fill": colour, "border": colour}}
