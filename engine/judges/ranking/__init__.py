"""The `judges` analysis: what do the experts' rankings say?"""

from engine.judges.files.reading import load_panel
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.presets import PRESETS
from engine.judges.ranking.report import present
from engine.judges.ranking.solve import RankingResult, solve
from engine.tables.loading import AnalysisWithReader

ANALYSIS = AnalysisWithReader(
    RankingInputs, RankingResult, solve, present, PRESETS, main_table="rankings", read=load_panel
)
