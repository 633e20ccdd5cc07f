"""The columns of a supply network's sites and parts that match no field, and yet would change the answer."""

import re

from engine.core.numerals import tidy
from engine.tables.draft import Draft
from engine.tables.leftovers import header_words

_NOT_REPAIRED = re.compile(r"(nrts|bcm|not repairable this station)( (rate|percent|pct|share))?")
_SIGNS = {
    "parent": r"\b(level|indenture|parent|belongs|higher)\b",
    "quantity": r"\b(qty|quantity|installed|fitted)\b",
    "local_share": r"\b(nrts|bcm|sent|repaired|repairable|local|base)\b",
    "scrap_share": r"\b(scrap\w*|condemn\w*|discard\w*|consum\w*|ber)\b",
    "cut_off_from": r"\b(cut\w*|isolat\w*|blockade\w*)\b",
    "cut_off_to": r"\b(cut\w*|isolat\w*|blockade\w*|restored|reopen\w*)\b",
}
"""For each field whose default is a claim, the words of a header that may hold it."""


def arrange_network(draft: Draft) -> None:
    """A share that is not repaired locally fills the share that is. Any other likely column is asked about."""
    not_repaired = [column for column in draft.leftover if _NOT_REPAIRED.fullmatch(header_words(draft, column))]
    if "local_share" in draft.fields and draft.is_open("local_share") and len(not_repaired) == 1:
        draft.roles["local_share"] = not_repaired[0]
    for name in (name for name in _SIGNS if name in draft.fields and draft.is_open(name)):
        if likely := [column for column in draft.leftover if re.search(_SIGNS[name], header_words(draft, column))]:
            draft.ask_for_column(name, likely)


def finish_parts(draft: Draft) -> None:
    """NRTS and BCM are the shares that a base sends away."""
    column = draft.roles.get("local_share")
    if column is None or not _NOT_REPAIRED.fullmatch(header_words(draft, column)):
        return
    for row in draft.rows:
        if isinstance(share := row.get("local_share"), (int, float)):
            row["local_share"] = tidy(round(1 - share, 12))
    draft.notes.append(f"The share that is repaired locally is 100% less the column {draft.name(column)}.")
