"""Keeping text from being run as a formula when a spreadsheet opens it."""

import re

_NEEDS_GUARD = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")


def guarded(text: str) -> str:
    """Text behind an apostrophe, if a spreadsheet would take it for a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(text: str) -> str:
    """The reverse of `guarded`, so that an exported table imports again unchanged."""
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text
