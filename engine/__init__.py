"""The mathematics of CARF Workbench, with no window attached.

The names in `__all__` are the supported interface. Every submodule is private and may change.
"""

from engine.api import run, run_study
from engine.catalog import kinds
from engine.core.errors import InputError
from engine.core.report import Report

__all__ = ["InputError", "Report", "kinds", "run", "run_study"]
