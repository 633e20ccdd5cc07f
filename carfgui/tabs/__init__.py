"""Only what is special to one tab.

A family may have a package here, named by `engine.catalog.slug`, with a mapping `EDITORS`:

- under a kind, the editor that stands for its whole form, made from its fields and the surroundings;
- under the name in a field's `About.editor`, that field's editor, made from its spec and the surroundings.
"""

from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from carfgui.forms.editor import Editor, Surroundings
from engine.catalog import slug


def special_editors(family: str) -> Mapping[str, Callable[[Any, Surroundings], Editor]]:
    name = f"{__name__}.{slug(family)}"
    return dict(import_module(name).EDITORS) if find_spec(name) else {}
