"""The `repair-shop` analysis: how many machines one repair bay keeps running."""

from engine.core.analysis import Analysis
from engine.planning.repair_shop.inputs import ShopInputs
from engine.planning.repair_shop.presets import PRESETS
from engine.planning.repair_shop.report import present
from engine.planning.repair_shop.solve import ShopResult, solve

ANALYSIS = Analysis(ShopInputs, ShopResult, solve, present, PRESETS)
