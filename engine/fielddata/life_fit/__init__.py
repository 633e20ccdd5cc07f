"""The `life-fit` analysis: which life law fits these records, and what mean life does it give?"""

from functools import partial

from engine.core.inputs import fields_of
from engine.fielddata.files import load_lives
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.presets import PRESETS
from engine.fielddata.life_fit.report import present
from engine.fielddata.life_fit.solve import LifeFitResult, solve
from engine.tables.loading import AnalysisWithReader

ANALYSIS = AnalysisWithReader(
    LifeInputs,
    LifeFitResult,
    solve,
    present,
    PRESETS,
    main_table="observations",
    read=partial(load_lives, fields_of(LifeInputs)),
)
