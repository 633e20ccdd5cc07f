"""Totals and subtotals among a table's rows, found by their labels and by their sums.

Neither is enough alone. A total station is a piece of equipment, and 100 may equal 60 and 40 by chance.
"""

from engine.tables.draft import Draft
from engine.tables.totals.by_label import leave_out_labelled, leave_out_parts, leave_out_statistics
from engine.tables.totals.by_sum import ask_about_whole_sums, leave_out_unfinished_sums


def leave_out_totals(draft: Draft, *, by_label_alone: bool = False) -> None:
    """Leave out the rows that sum up others, and ask about those that may."""
    if not draft.header_lines or len(draft.lines) < 2:
        return
    leave_out_statistics(draft)
    leave_out_parts(draft)
    leave_out_labelled(draft)
    if not by_label_alone:
        leave_out_unfinished_sums(draft)
        ask_about_whole_sums(draft)
