"""The `equipment-list` analysis: every item's CARF, replacements and cost, checked against its current CARF."""

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.equipment_list.presets import PRESETS
from engine.carf.equipment_list.report import present
from engine.carf.equipment_list.solve import EquipmentListResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(EquipmentListInputs, EquipmentListResult, solve, present, PRESETS, main_table="items")
