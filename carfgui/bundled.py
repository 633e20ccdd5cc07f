"""Where the files that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent  # Installed, or in a checkout.

DOCS = _ROOT / "docs"
EXAMPLE_STUDY = _ROOT / "resources" / "example.carf"
ICON = _ROOT / "resources" / "icon.svg"
