"""The `what-if` analysis: any result of any scenario, run again through its links as some inputs are changed."""

from engine.core.analysis import Analysis
from engine.what_if.inputs import WhatIfInputs
from engine.what_if.presets import PRESETS
from engine.what_if.report import present
from engine.what_if.solve import WhatIfResult, solve

ANALYSIS = Analysis(WhatIfInputs, WhatIfResult, solve, present, PRESETS)
