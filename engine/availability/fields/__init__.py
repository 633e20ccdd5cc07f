"""The inputs that describe a fleet, which both analyses share."""

import math
from collections import Counter
from itertools import accumulate, pairwise
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from engine.availability.fields.modules import FleetModule
from engine.availability.fields.timeline import MAX_PLATFORMS, CombatPhase, PlatformArrival, SurgePhase
from engine.availability.files.modules import QUESTIONS, arrange_modules, finish_modules
from engine.availability.models.fleet import Fleet, RepairPolicy, StepFunction
from engine.core.arrays import BoolArray, FloatArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.inputs import About, MeasuredInputs, SeedField, fields_of
from engine.core.numerals import tidy
from engine.core.raw import Raw
from engine.core.wording import given
from engine.tables.draft import AboutTable

MIN_DAYS = 0.01
MAX_TYPES = 10_000
MAX_COMBAT_PHASES = MAX_ARRIVALS = 400
MAX_CREWS = 200


class FleetInputs(MeasuredInputs):
    """A fleet, its modules and its repair shop, and how often to simulate them."""

    form_groups: ClassVar = {
        "The fleet and its mission": ("platforms", "days", "required_up", "confidence"),
        "Repair": ("crews", "policy", "cannibalize", "distant_repair"),
        "What fails": ("modules", "hours_per_day", "phases"),
        "Combat losses and arrivals": (
            "combat_loss_rate",
            "combat_carf_percent",
            "combat_carf_days",
            "combat_phases",
            "arrivals",
        ),
    }

    platforms: Annotated[
        int,
        About("Platforms", help="Aircraft, vehicles or boats, all up on day 0.", at_least=1, at_most=MAX_PLATFORMS),
    ]
    days: Annotated[
        float,
        About("Period", "days", help="How long the fleet is followed, from day 0.", at_least=MIN_DAYS, at_most=1e5),
    ]
    required_up: Annotated[
        int | None,
        About("Required up", help="The platforms that the mission needs.", at_least=1, at_most=MAX_PLATFORMS),
    ] = None
    confidence: Annotated[
        float,
        About("Confidence", help="How sure you must be of the required number.", above=0, below=1, percent=True),
    ] = 0.9
    crews: Annotated[
        int, About("Repair crews", help="Each works on one module at a time.", at_least=1, at_most=MAX_CREWS)
    ] = 1
    policy: Annotated[
        RepairPolicy,
        About(
            "Repair next",
            help="Which waiting module a free crew takes. Looking ahead also counts how soon a module may fail again, "
            "its repair time and the days left.",
            choices={
                "lain": "The scarcest module (LAIN)",
                "fcfs": "The longest waiting (FCFS)",
                "weighted": "The scarcest, by priority weight",
                "look_ahead": "The scarcest, looking ahead",
            },
        ),
    ] = "lain"
    cannibalize: Annotated[
        bool, About("Cannibalize", help="Move good modules from grounded platforms to keep others up.")
    ] = True
    distant_repair: Annotated[
        Literal["none", "before", "after", "mixed"],
        About(
            "Distant repair",
            help="When a module that the shop cannot mend is sent away. Give the share and the time in the table.",
            choices={
                "none": "None",
                "before": "Before the local shop",
                "after": "After the local shop",
                "mixed": "Some before, some after",
            },
        ),
    ] = "none"
    modules: Annotated[
        Columns[FleetModule],
        AboutTable(
            "Modules",
            help="A platform is up only if it has them all.",
            rows=(1, MAX_TYPES),
            row_name="module",
            arrange=arrange_modules,
            finish=finish_modules,
            questions=QUESTIONS,
        ),
    ]
    hours_per_day: Annotated[
        float | None,
        About(
            "Operating hours",
            "a day",
            "How long a platform that is up flies or runs each day. It acts only on an Operating MTBF.",
            above=0,
            at_most=24,
            rare=True,
        ),
    ] = None
    phases: Annotated[
        list[SurgePhase],
        About(
            "Surge phases",
            help="Each scales the failure rates until the next. Before the first, they are as in the table.",
            rows=(0, 100),
            row_name="phase",
            rare=True,
        ),
    ] = Field(default_factory=list)
    combat_loss_rate: Annotated[
        float | None,
        About(
            "Combat loss rate",
            "per day",
            "For each platform that is up. It is lost with all its modules. Enter any replacements as arrivals.",
            at_least=0,
            at_most=100,
            rare=True,
        ),
    ] = None
    combat_carf_percent: Annotated[
        float | None,
        About(
            "Or as a CARF",
            "%",
            "The share that combat would take in the CARF's period, of platforms that were always up.",
            at_least=0,
            below=100,
            rare=True,
        ),
    ] = None
    combat_carf_days: Annotated[
        float,
        About(
            "Period of the CARF",
            "days",
            help="The days of combat that the CARF is for. Published CARFs are for 30.",
            at_least=0.001,
            at_most=1e6,
            rare=True,
        ),
    ] = 30
    combat_phases: Annotated[
        list[CombatPhase],
        About(
            "Combat losses in phases",
            help="In place of one rate, as after a costly landing. Before the first phase there are no losses.",
            rows=(0, MAX_COMBAT_PHASES),
            row_name="phase",
            rare=True,
        ),
    ] = Field(default_factory=list)
    arrivals: Annotated[
        list[PlatformArrival],
        About(
            "Arrivals",
            help="Whole platforms that join: reinforcements, or replacements from the war reserve.",
            rows=(0, MAX_ARRIVALS),
            row_name="arrival",
            rare=True,
        ),
    ] = Field(default_factory=list)
    replications: Annotated[
        int,
        About(
            "Replications",
            help="How often the period is simulated. Four times as many halve the error.",
            at_least=2,
            at_most=1_000_000,
            rare=True,
        ),
    ] = 1000
    seed: SeedField = 1

    @model_validator(mode="after")
    def _fields_agree(self) -> Self:
        if (fielded := self.fielded_by(self.days)) > MAX_PLATFORMS:
            raise FieldError(("arrivals",), f"bring the platforms to {fielded:,}, and the limit is {MAX_PLATFORMS:,}")
        if self.required_up is not None and self.required_up > fielded:
            raise FieldError(("required_up",), f"must be at most the number of platforms, {fielded:,}")
        if self.combat_loss_rate is not None and self.combat_carf_percent is not None:
            raise FieldError(("combat_loss_rate",), "cannot be given as well as a CARF: clear one of them")
        if self.combat_phases and (self.combat_loss_rate is not None or self.combat_carf_percent is not None):
            raise FieldError(("combat_phases",), "cannot be given as well as a loss rate or a CARF: clear one of them")
        _check_order("phases", [phase.from_day for phase in self.phases])
        _check_order("combat_phases", [phase.from_day for phase in self.combat_phases])
        if self.hours_per_day is None and self.has_operating_mtbf:
            reason = "must be given, as so many hours a day, since an MTBF is in such hours"
            raise FieldError(("hours_per_day",), reason)
        is_sent = sum(self._distant_shares()) > 0
        self.require_column("distant_days", "is needed when a share is sent away", is_sent)
        return self

    def require_column(self, field: str, reason: str, rows: BoolArray | bool = True) -> None:
        """Raise `FieldError` at the first of these modules whose cell is blank."""
        if len(blank := np.flatnonzero(np.isnan(self.modules.numbers(field)) & rows)):
            raise FieldError(("modules", int(blank[0]), field), reason)

    @property
    def module_names(self) -> list[str]:
        """In the order of the table."""
        return self.modules.texts("name")

    @property
    def has_operating_mtbf(self) -> bool:
        """Whether any module's failures are given by the operating hour."""
        return not np.isnan(self.modules.numbers("mtbf_hours")).all()

    def fielded_by(self, day: float) -> int:
        """The platforms of day 0 and those that have reinforced them by this day, whether or not they are lost."""
        return self.platforms + sum(each.platforms for each in self.arrivals if each.day <= day and not each.in_reserve)

    def fleet(self) -> Fleet:
        """The fleet as the models take it, without the shares, phases and arrivals that play no part."""
        column = self.modules.numbers
        by_the_hour = (self.hours_per_day or np.nan) / column("mtbf_hours")
        sent_before, sent_after = self._distant_shares()
        surge = {phase.from_day: phase.factor for phase in self.phases if phase.from_day < self.days}
        return Fleet(
            days=self.days,
            fielded=self._arrived(self.platforms, in_reserve=False),
            replacements=self._arrived(0, in_reserve=True),
            surge=StepFunction.of({0: 1} | surge),
            combat=self._combat(),
            failure_rates=np.fmax(column("failure_rate"), np.fmax(1 / column("mtbf"), by_the_hour)),  # Two are blank.
            quantities=column("quantity").astype(np.int64),
            variance_ratios=np.maximum(column("variance_ratio"), 1),
            repair_rates=np.fmax(column("repair_rate"), 1 / column("repair_days")),
            spares=column("spares").astype(np.int64),
            weights=column("weight"),
            sent_before=sent_before,
            sent_after=sent_after,
            return_rates=np.where(sent_before + sent_after > 0, 1 / column("distant_days"), 0),
            crews=self.crews,
            policy=self.policy,
            cannibalize=self.cannibalize,
        )

    def _distant_shares(self) -> tuple[FloatArray, FloatArray]:
        """The shares that are sent away at failure, and after a repair time."""
        share, after_share = self.modules.numbers("distant_share"), self.modules.numbers("distant_after_share")
        none = np.zeros_like(share)
        by_choice = {"none": (none, none), "before": (share, none), "after": (none, share)}
        return by_choice.get(self.distant_repair, (share, after_share))

    def _arrived(self, at_first: int, *, in_reserve: bool) -> StepFunction:
        """The running total of the arrivals of one sort."""
        joining = Counter({0.0: at_first})
        for arrival in self.arrivals:
            if arrival.in_reserve == in_reserve and arrival.platforms and arrival.day <= self.days:
                joining[arrival.day] += arrival.platforms
        days = sorted(joining)
        return StepFunction.of(dict(zip(days, accumulate(joining[day] for day in days), strict=True)))

    def _combat(self) -> StepFunction:
        rate_from_carf = -math.log1p(-(self.combat_carf_percent or 0) / 100) / self.combat_carf_days
        in_phases = {phase.from_day: phase.loss_rate for phase in self.combat_phases if phase.from_day < self.days}
        return StepFunction.of({0: self.combat_loss_rate or rate_from_carf} | in_phases)

    def as_raw(self) -> Raw:
        """What was given, to start another scenario of the same kind from."""
        raw = self.model_dump(exclude={"modules"}, exclude_unset=True, exclude_none=True)
        return {**raw, "modules": _as_typed(self.modules)}

    def fleet_as_raw(self) -> Raw:
        """The part of what was given that both kinds take."""
        return {name: value for name, value in self.as_raw().items() if name in FleetInputs.model_fields}


def _check_order(table: str, first_days: list[float]) -> None:
    for index, (earlier, day) in enumerate(pairwise(first_days), start=1):
        if day <= earlier:
            raise FieldError((table, index, "from_day"), f"must come after day {given(earlier)}")


def _as_typed(modules: Columns[FleetModule]) -> list[Raw]:
    """The rows, with their whole numbers as such, and without the cells that are blank or hold only their default."""
    rows: list[Raw] = [{"name": name} for name in modules.texts("name")]
    for name, spec in fields_of(FleetModule).items():
        if spec.is_numeric:
            cells = modules.numbers(name)
            filled = np.flatnonzero(~np.isnan(cells) & (cells != spec.default))
            for index, cell in zip(filled.tolist(), cells[filled].tolist(), strict=True):
                rows[index][name] = tidy(cell)
    return rows
