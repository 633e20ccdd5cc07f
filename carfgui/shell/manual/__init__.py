"""The manual under F1: the same pages as in docs/, with a search."""

from carfgui.shell.manual.dialog import CONTENTS, Manual

__all__ = ["CONTENTS", "Manual"]
