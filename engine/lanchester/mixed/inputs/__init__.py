"""The inputs of the `lanchester-mixed` analysis."""

from collections.abc import Iterator
from itertools import islice
from typing import Annotated, ClassVar, Self

from pydantic import PrivateAttr, model_validator

from engine.core.errors import MAX_PROBLEMS, FieldError, FieldErrors
from engine.core.inputs import About, Inputs
from engine.core.joins import Directory, join_fault
from engine.core.wording import quoted
from engine.lanchester.fields import DurationField, SideNames, side_names
from engine.lanchester.fields.schedule import check_power_laws
from engine.lanchester.mixed.inputs.tables import FireRow, RowWithRates, UnitType
from engine.lanchester.models.forces import RATE_LIMITS
from engine.lanchester.models.mixed_forces import Allocation

MAX_TYPES = 60
"""On both sides together."""
_MAX_CHANGES = 500
"""Of the days on which any schedule has a row. Each starts the integration afresh."""


def _share(side: str) -> About:
    return About(
        f"Side {side} is beaten at",
        help="The share of its value × strength that is left. For a side that is landing, of all that land.",
        at_least=0,
        below=1,
        percent=True,
        slider=1,
    )


class MixedInputs(Inputs):
    """The types on each side, what each can kill, and when the battle ends."""

    form_groups: ClassVar = {
        "When the battle ends": ("duration", "x_breakpoint_share", "y_breakpoint_share"),
        "The forces and their fire": ("allocation", "units", "fire", "x_name", "y_name"),
    }

    duration: DurationField
    x_breakpoint_share: Annotated[float, _share("X")] = 0
    y_breakpoint_share: Annotated[float, _share("Y")] = 0
    allocation: Annotated[
        Allocation,
        About(
            "Aimed fire goes",
            help="A firer shares its aimed fire among the surviving targets that it has a kill rate for.",
            choices={"proportional": "By preference × the target's strength", "priority": "All to the most preferred"},
        ),
    ] = "proportional"
    units: Annotated[
        list[UnitType],
        About(
            "Forces",
            help="A row for each type of equipment on each side.",
            rows=(2, MAX_TYPES),
            row_name="type",
            sheet=("force", "unit", "type"),
            key=("name",),
        ),
    ]
    fire: Annotated[
        list[FireRow],
        About(
            "Fire",
            help="A kill rate for each firer and each of the enemy's types that it can hit.",
            rows=(0, MAX_TYPES**2),
            row_name="kill rate",
            sheet=("fire", "kill"),
            matrix=("firer", "target", "kill_rate"),
        ),
    ] = []  # noqa: RUF012 - pydantic copies a default.
    x_name: Annotated[str, About("Name of side X", help="What the results call side X, such as “Blue”.", rare=True)] = (
        ""
    )
    y_name: Annotated[str, About("Name of side Y", help="What the results call side Y, such as “Red”.", rare=True)] = ""

    _pairs: list[tuple[int, int]] = PrivateAttr(default_factory=list)

    @property
    def names(self) -> SideNames:
        """What the results call the two sides."""
        return side_names(self.x_name, self.y_name)

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """For each row of `fire`, the indices of its firer and its target among `units`."""
        return self._pairs

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for check in (self._faults_of_units, self._faults_of_fire):
            if faults := list(islice(check(), MAX_PROBLEMS)):
                raise FieldErrors(faults)
        self._check_schedules()
        return self

    def _faults_of_units(self) -> Iterator[FieldError]:
        names = [unit.name.strip() for unit in self.units]
        for row, name in enumerate(names):
            if not name:
                yield FieldError(("units", row, "name"), "is needed")
            elif name in names[:row]:
                yield FieldError(
                    ("units", row, "name"), f"{quoted(name)} is taken: names must be unique across both sides"
                )
        for side in "xy":
            if not any(unit.side == side and unit.value for unit in self.units):
                yield FieldError(("units",), f"must include a type on side {side.upper()} with a value above 0")

    def _faults_of_fire(self) -> Iterator[FieldError]:
        directory, seen = Directory("Forces", [unit.name for unit in self.units]), set()
        self._pairs = []
        for row, fire in enumerate(self.fire):
            found = {field: directory.find(name) for field, name in (("firer", fire.firer), ("target", fire.target))}
            if unclear := [field for field, entries in found.items() if len(entries) != 1]:
                for field in unclear:
                    _, reason, suggestion = join_fault(directory, getattr(fire, field), "", found[field], suggest=True)
                    yield FieldError(("fire", row, field), reason, suggestion)
                continue
            (firer,), (target,) = found.values()
            if self.units[firer].side == self.units[target].side:
                yield FieldError(("fire", row, "target"), f"{quoted(fire.target)} is on the firer's own side")
            elif (firer, target, fire.fire) in seen:
                yield FieldError(
                    ("fire", row, "target"), f"{quoted(fire.target)} has such fire from this firer already"
                )
            seen.add((firer, target, fire.fire))
            self._pairs.append((firer, target))

    def _check_schedules(self) -> None:
        tables: dict[str, list[RowWithRates]] = {"units": [*self.units], "fire": [*self.fire]}
        days = set()
        for table, rows in tables.items():
            for index, row in enumerate(rows):
                for field, schedule in row.schedules.items():
                    check_power_laws((table, index, field), schedule, self.duration, RATE_LIMITS[field][1])
                    days |= {each.at for each in schedule if each.at < self.duration}
        if len(days) > _MAX_CHANGES:
            raise FieldError(("duration",), f"must hold at most {_MAX_CHANGES} days on which a schedule changes")
