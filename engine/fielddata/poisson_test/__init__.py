"""The `poisson-test` analysis: may these failures be treated as Poisson, and what does that mean for stock?"""

from functools import partial

from engine.core.inputs import fields_of
from engine.fielddata.files.loading import load_failures
from engine.fielddata.poisson_test.inputs import PoissonInputs, with_counts_as_rows
from engine.fielddata.poisson_test.presets import PRESETS
from engine.fielddata.poisson_test.report import present
from engine.fielddata.poisson_test.solve import PoissonResult, solve
from engine.tables.loading import AnalysisWithReader

ANALYSIS = AnalysisWithReader(
    PoissonInputs,
    PoissonResult,
    solve,
    present,
    PRESETS,
    main_table="events",
    read=partial(load_failures, fields_of(PoissonInputs)),
    expand=with_counts_as_rows,
)
