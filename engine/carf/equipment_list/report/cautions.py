"""The flags of an equipment list's rows, and its warnings."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.equipment_list.solve import EquipmentListResult
from engine.carf.models.discrepancy import Discrepancy
from engine.carf.wording import ALL_SMALL, FLAGS, MAX_NAMES_IN_A_WARNING
from engine.core.arrays import BoolArray
from engine.core.wording import counted, listed

_OTHER_BASE = "based on another amount"


def flags(result: EquipmentListResult) -> list[str]:
    """What is doubtful about each row's current CARF, in a few words, or nothing."""
    texts = [FLAGS[discrepancy] for discrepancy in result.discrepancies.tolist()]
    for row in np.flatnonzero(result.has_other_base):
        texts[row] = f"{texts[row]}; {_OTHER_BASE}" if texts[row] else _OTHER_BASE
    return texts


def cautions(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> Iterator[str]:
    """The warnings: first Lindsay's on the current CARFs, and then those on the list itself."""
    yield from _on_current_carfs(result, names)
    unpriced = int(np.isnan(result.costs).sum())
    if 0 < unpriced < len(names):
        yield f"The total cost leaves out {counted(unpriced, 'row')} with no unit cost."
    repeated = _repeated(names, inputs.items.texts("code"))
    if repeated:
        yield f"Listed more than once, and counted each time: {listed(repeated, most=MAX_NAMES_IN_A_WARNING)}."
    shape = result.laws.shape
    has_idle_shape = result.laws.follows["exponential"] & np.isfinite(shape) & (shape != 1)
    yield from _naming(names, has_idle_shape, "the shape is not used, because the law is exponential.")


def _on_current_carfs(result: EquipmentListResult, names: list[str]) -> Iterator[str]:
    yield from _naming(
        names,
        result.discrepancies == Discrepancy.PROPORTION,
        "the current CARF looks like a proportion in a percent column, which understates losses 100 times.",
    )
    yield from _naming(
        names,
        result.discrepancies == Discrepancy.DAILY_RATE,
        "the current CARF looks like an Army WARF, which is a percentage a day. If it is one, move it to the "
        "column Army WARF.",
    )
    yield from _naming(
        names, result.has_other_base, "the current CARF was worked out on another amount than the one in use."
    )
    has_only_a_carf = ~result.laws.has_mttl & ~result.has_warf
    if 0 < result.current_carfs[has_only_a_carf].max(initial=0) <= 1:
        yield ALL_SMALL
    yield from _naming(
        names,
        has_only_a_carf & (result.current_carfs >= 100),
        "a CARF of 100% or more counts the replacements that are lost too.",
    )


def _naming(names: list[str], chosen: BoolArray, remark: str) -> Iterator[str]:
    """One warning that makes this remark of the chosen rows, if there are any."""
    if chosen.any():
        chosen_names = [names[row] for row in np.flatnonzero(chosen).tolist()]
        yield f"{listed(chosen_names, most=MAX_NAMES_IN_A_WARNING)}: {remark}"


def _repeated(names: list[str], codes: list[str]) -> list[str]:
    """The names that stand in several rows with the same code."""
    if len(set(names)) == len(names):  # The usual case, and far quicker to tell.
        return []
    uses = Counter(zip(names, codes, strict=True))
    return [name for (name, _), count in uses.items() if count > 1]
