"""The little Markdown that the reference needs."""

import re


def code(name):
    return f"`{name}`"


def plain(text):
    """Text that Markdown will show as it is, in a table too."""
    return re.sub(r"([*|<\[])", r"\\\1", text)


def table(headers, rows):
    """An empty cell gets a dash, since Qt would merge it with an empty neighbour."""
    lines = [headers, ["---"] * len(headers), *([cell or "–" for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
