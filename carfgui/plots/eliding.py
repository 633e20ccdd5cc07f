"""Text cut to the width that it has."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

from engine.core.wording import brief, printable

_MAX_LETTERS = 1000
"""More could never fit, and would be slow to measure."""


def elided(text: str, font: QFont, width: float) -> str:
    """On one line, and without the control characters that would spoil an SVG file."""
    return QFontMetricsF(font).elidedText(printable(text[:_MAX_LETTERS]), Qt.TextElideMode.ElideRight, width)


def elided_name(name: str, font: QFont, width: float) -> str:
    """Like `elided`, but the middle gives way, since the end of a name often tells it from its neighbours."""
    return QFontMetricsF(font).elidedText(brief(name, _MAX_LETTERS), Qt.TextElideMode.ElideMiddle, width)
