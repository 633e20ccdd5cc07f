"""How the inputs and outputs of both analyses name the two sides."""

from engine.lanchester.models.forces import NOBODY, X, Y

SIDE_KEYS = {X: "x", Y: "y", NOBODY: "none"}

_MAX_NAME_LENGTH = 40
"""A name stands in headlines, legends and the captions of columns."""

SideNames = tuple[str, str]


def side_names(x_name: str, y_name: str) -> SideNames:
    """The names that the analyst gave, made short, not blank and not the same."""
    x_name = _tidied(x_name) or "X"
    y_name = _tidied(y_name) or "Y"
    if x_name == y_name:
        return f"{x_name} (X)", f"{y_name} (Y)"
    return x_name, y_name


def _tidied(name: str) -> str:
    return " ".join(name.split())[:_MAX_NAME_LENGTH]
