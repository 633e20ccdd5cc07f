"""The `paired-test` analysis: did the same units do better afterwards?"""

from engine.core.analysis import Analysis
from engine.fielddata.paired_test.inputs import PairedInputs
from engine.fielddata.paired_test.presets import PRESETS
from engine.fielddata.paired_test.report import present
from engine.fielddata.paired_test.solve import PairedResult, solve

ANALYSIS = Analysis(PairedInputs, PairedResult, solve, present, PRESETS, main_table="pairs")
