"""The What if tab's form, whose choices come from the rest of the study."""

from carfgui.tabs.whatif.form import ResultEditor, ScenarioEditor, WhatIfForm
from carfgui.tabs.whatif.vary import VaryEditor

EDITORS = {"what-if": WhatIfForm, "scenario": ScenarioEditor, "result": ResultEditor, "vary": VaryEditor}
