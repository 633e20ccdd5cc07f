"""The form that every question's section of a guide has."""

import ast
import re

PARTS = ["When to use it", "What to bring", "How to read the answer", "When not to trust it", "Method and limits"]


def anchor(heading):
    """The fragment by which a link names a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def parts_of(question, page):
    """The subheadings in a question's section of a page's text. It must have just one such section."""
    (section,) = [text for text in f"\n{page}".split("\n## ") if text.startswith(f"{question}\n")]
    return re.findall(r"^### (.*)", section, re.MULTILINE)


def bold_labels(page):
    """All that is in bold. A path through menus, such as "More > Paste", gives each of its steps."""
    phrases = re.findall(r"\*\*(.+?)\*\*", " ".join(page.split()))
    return {_as_read(step) for phrase in phrases for step in phrase.split(" > ")}


def texts_in(sources):
    """Every string in some Python sources, among which are all the window's labels."""
    nodes = (node for source in sources for node in ast.walk(ast.parse(source)))
    return {_as_read(node.value) for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def _as_read(label):
    """Without the marks of a shortcut and of a dialog to come."""
    return label.replace("&", "").removesuffix("…")
