"""The light and dark themes, and the colours of series in each."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    ink: str
    muted: str
    grid: str
    accent: str
    error: str
    error_wash: str
    warning_wash: str
    link_wash: str
    series: tuple[str, ...]
    """After Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness."""
    pen_scale: float = 1.0
    """A plot's pens are measured in a screen's own pixels, of which a dense one needs more."""

    def colour(self, index: int | None) -> QColor:
        return QColor(self.muted if index is None else self.series[index % len(self.series)])

    def blend(self, colour: QColor, strength: float) -> QColor:
        """A solid colour, part of the way from the paper to `colour`."""
        paper = QColor(self.paper)
        pairs = (paper.red(), colour.red()), (paper.green(), colour.green()), (paper.blue(), colour.blue())
        return QColor(*(round(start + strength * (end - start)) for start, end in pairs))


LIGHT = Theme(
    window="#f2f4f6",
    paper="#ffffff",
    ink="#1b2228",
    muted="#5b6670",
    grid="#dde2e6",
    accent="#0072b2",
    error="#b3261e",
    error_wash="#fde3e1",
    warning_wash="#fff3d1",
    link_wash="#dfeefa",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"),
)
DARK = Theme(
    window="#262b30",
    paper="#191d21",
    ink="#e8ecef",
    muted="#a3adb6",
    grid="#3a424a",
    accent="#2a7fb8",
    error="#ff9c94",
    error_wash="#54221f",
    warning_wash="#4a3c12",
    link_wash="#1d3850",
    series=("#56b4e9", "#f08a3c", "#2fc79b", "#e296c0", "#f0e442", "#8c9bff", "#dddddd"),
)
THEME_CHOICES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


def current_theme() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def apply_theme(choice: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    application.setPalette(_palette(theme))
    application.setStyleSheet(_style_sheet(theme))


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (theme.paper, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Accent)),
        (theme.series[0], (role.Link,)),
        ("#ffffff", (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#8a939b"))
    return palette


def _style_sheet(theme: Theme) -> str:
    """Labels take their look from a `role` property."""
    return f"""
        QLabel[role="headline"] {{ font-size: 13pt; font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: 12pt; font-weight: 600; color: {theme.series[0]}; }}
        QLabel[role="heading"] {{ font-weight: 600; }}
        QLabel[role="group"] {{
            font-weight: 600; color: {theme.series[0]}; border-bottom: 1px solid {theme.grid}; padding-top: 4px;
            qproperty-indent: 0;
        }}
        QLabel[role="hint"] {{ color: {theme.muted}; }}
        QLabel[role="error"] {{ color: {theme.error}; }}
        QLabel[role="warning"] {{ background: {theme.warning_wash}; padding: 2px 8px; }}
        QLabel[role="warning"]:focus {{ text-decoration: underline; }}
        QLabel[role="problem"] {{ background: {theme.error_wash}; padding: 4px 8px; }}
        QLabel[role="headline"]:disabled, QLabel[role="figure"]:disabled {{ color: #8a939b; }}
        QListView::indicator:unchecked, QTreeView::indicator:unchecked, QCheckBox::indicator:unchecked {{
            border: 1px solid {theme.muted}; background: {theme.paper};
        }}
        QLabel[role="link"] {{ background: {theme.link_wash}; padding: 3px 6px; }}
        QToolButton[role="link"] {{ color: {theme.series[0]}; }}
        QLineEdit[readOnly="true"] {{ background: {theme.link_wash}; border: 1px solid {theme.grid}; padding: 2px; }}
        QLineEdit[wrong="true"] {{ background: {theme.error_wash}; border: 1px solid {theme.error}; padding: 2px; }}
    """
