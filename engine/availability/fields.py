"""The inputs that describe a fleet, which both analyses share."""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from engine.availability import files
from engine.availability.models.fleet import DistantRepair, Fleet, RepairPolicy
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs, SeedField
from engine.core.raw import Raw
from engine.core.wording import amount, given
from engine.tables.draft import AboutTable

MIN_DAYS = 0.01
MAX_PLATFORMS = 10_000
MAX_SPARES = 100_000
MAX_TYPES = 500
MAX_COMBAT_PHASES, MAX_PHASE_LOSS_RATE = 400, 1e6
MAX_CREWS = 200
"""The simulation counts busy crews in one byte."""


class FleetModule(Inputs):
    """One type of module, of which every platform needs one."""

    name: Annotated[str, About("Module", synonyms=("item", "part", "component", "lru", "nomenclature", "type"))]
    failure_rate: Annotated[
        float | None,
        About(
            "Failure rate",
            "per day",
            "λ, for one module on a platform that is up. To give an MTBF instead, choose More, Show all columns.",
            at_least=0,
            at_most=1e6,
            synonyms=("lambda", "λ", "failures", "failures per day", "demand rate"),
            far_synonyms=("fpmh", "removal rate", "removals"),
            or_else=("mtbf", "mtbf_hours"),
            when=("mtbf", (None,)),
            optional=True,
        ),
    ] = None
    mtbf: Annotated[
        float | None,
        About(
            "MTBF",
            "days",
            "Mean time between failures, in place of the failure rate.",
            at_least=1e-6,
            at_most=1e12,
            synonyms=("mean time between failures", "mttf", "mean time to failure"),
            far_synonyms=("mtbr", "mtbur", "mfhbf"),
            rare=True,
        ),
    ] = None
    mtbf_hours: Annotated[
        float | None,
        About(
            "Operating MTBF",
            "hours",
            "In flying or operating hours, in place of the failure rate. It needs the operating hours a day.",
            at_least=1e-6,
            at_most=1e14,
            rare=True,
        ),
    ] = None
    repair_rate: Annotated[
        float | None,
        About(
            "Repair rate",
            "per day",
            "ν, the repairs that one crew finishes in a day. To give a time instead, choose More, Show all columns.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("nu", "ν", "mu", "repairs", "repairs per day", "service rate"),
            or_else=("repair_days",),
            when=("repair_days", (None,)),
            optional=True,
        ),
    ] = None
    repair_days: Annotated[
        float | None,
        About(
            "Repair time",
            "days",
            "The mean time on the bench, without the wait, in place of the repair rate.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("mttr", "mean time to repair", "mean repair time"),
            far_synonyms=("repair hours", "repair hrs", "repair cycle time"),
            rare=True,
        ),
    ] = None
    spares: Annotated[
        int,
        About(
            "Spares",
            help="On the shelf on day 0, besides the modules that are fitted.",
            at_least=0,
            at_most=MAX_SPARES,
            synonyms=("stock", "on hand", "spares held", "spare parts"),
            adds_up=True,
        ),
    ] = 0
    cost: Annotated[
        float | None,
        About(
            "Unit cost",
            help="Of one more spare. Only a spares plan needs it.",
            at_least=1e-6,
            at_most=1e12,
            synonyms=("price", "unit price", "cost each"),
            measure="currency",
        ),
    ] = None
    distant_share: Annotated[
        float,
        About(
            "Sent away",
            help="η, the share of failures that need distant repair.",
            at_least=0,
            at_most=1,
            percent=True,
            synonyms=("bcm", "bcm rate", "nrts", "eta"),
            rare=True,
        ),
    ] = 0
    distant_days: Annotated[
        float | None,
        About(
            "Time away",
            "days",
            "The mean time until a module comes back from distant repair.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("turnaround", "turnaround time", "depot time"),
            rare=True,
        ),
    ] = None
    weight: Annotated[
        float,
        About("Weight", help="w, a priority in the diffusion model only.", at_least=1e-6, at_most=1e6, rare=True),
    ] = 1

    @model_validator(mode="after")
    def _has_each_rate_once(self) -> Self:
        if self.mtbf is not None and self.mtbf_hours is not None:
            raise FieldError(("mtbf_hours",), "cannot be given as well as an MTBF in days: clear one of them")
        mtbf = "mtbf" if self.mtbf_hours is None else "mtbf_hours"
        for rate, time, words in (("failure_rate", mtbf, "an MTBF"), ("repair_rate", "repair_days", "a repair time")):
            if getattr(self, rate) is None and getattr(self, time) is None:
                raise FieldError((rate,), f"is needed, or else {words}")
            if getattr(self, rate) is not None and getattr(self, time) is not None:
                raise FieldError((rate,), f"cannot be given as well as {words}: clear one of them")
        return self

    def failures_a_day(self, hours_per_day: float | None) -> float:
        """The failure rate, whichever way it was given."""
        if self.mtbf_hours and hours_per_day:
            return hours_per_day / self.mtbf_hours
        return 1 / self.mtbf if self.mtbf else (self.failure_rate or 0.0)

    @property
    def repairs_a_day(self) -> float:
        """The repair rate, whichever way it was given."""
        return 1 / self.repair_days if self.repair_days else (self.repair_rate or 0.0)


class SurgePhase(Inputs):
    """A surge or a lull, which lasts until the next."""

    from_day: Annotated[float, About("From day", at_least=0, at_most=1e5, synonyms=("day", "start"), day_zero="asked")]
    factor: Annotated[
        float,
        About(
            "Failure rates times",
            help="2 doubles every failure rate until the next phase, and 0 is a stand-down.",
            at_least=0,
            at_most=1000,
            synonyms=("multiplier", "tempo"),
            is_multiplier=True,
        ),
    ]


class CombatPhase(Inputs):
    """A spell of combat, which lasts until the next."""

    from_day: Annotated[float, About("From day", at_least=0, at_most=1e6, synonyms=("day", "start"), day_zero="asked")]
    loss_rate: Annotated[
        float,
        About(
            "Loss rate",
            "per day",
            "0.01 loses 1% of the platforms that are up each day, until the next phase.",
            at_least=0,
            at_most=MAX_PHASE_LOSS_RATE,
            synonyms=("rate", "combat loss rate"),
        ),
    ]


class FleetInputs(MeasuredInputs):
    """A fleet, its modules and its repair shop, and how often to simulate them."""

    platforms: Annotated[
        int,
        About("Platforms", help="Aircraft, vehicles or boats, all up on day 0.", at_least=1, at_most=MAX_PLATFORMS),
    ]
    days: Annotated[float, About("Period", "days", at_least=MIN_DAYS, at_most=1e5)]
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
            help="Which waiting module a free crew takes.",
            choices={"lain": "The scarcest module (LAIN)", "fcfs": "The longest waiting (FCFS)"},
        ),
    ] = "lain"
    cannibalize: Annotated[
        bool, About("Cannibalize", help="Move good modules from grounded platforms to keep others up.")
    ] = True
    distant_repair: Annotated[
        DistantRepair,
        About(
            "Distant repair",
            help="When a module that the shop cannot mend is sent away. Give the share and the time in the table.",
            choices={"none": "None", "before": "Before the local shop", "after": "After the local shop"},
        ),
    ] = "none"
    modules: Annotated[
        list[FleetModule],
        AboutTable(
            "Modules",
            help="A platform needs one of each to be up.",
            rows=(1, MAX_TYPES),
            row_name="module",
            arrange=files.arrange_modules,
            finish=files.finish_modules,
            questions=files.QUESTIONS,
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
            "For each platform that is up. It is lost with all its modules, and is not replaced.",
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
    combat_carf_days: Annotated[float, About("Period of the CARF", "days", at_least=0.001, at_most=1e6, rare=True)] = 30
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
        if self.required_up is not None and self.required_up > self.platforms:
            raise FieldError(("required_up",), f"must be at most the number of platforms, {self.platforms:,}")
        if self.combat_loss_rate is not None and self.combat_carf_percent is not None:
            raise FieldError(("combat_loss_rate",), "cannot be given as well as a CARF: clear one of them")
        if self.combat_phases and (self.combat_loss_rate is not None or self.combat_carf_percent is not None):
            raise FieldError(("combat_phases",), "cannot be given as well as a loss rate or a CARF: clear one of them")
        _check_order("phases", [phase.from_day for phase in self.phases])
        _check_order("combat_phases", [phase.from_day for phase in self.combat_phases])
        if self.hours_per_day is None and any(module.mtbf_hours for module in self.modules):
            raise FieldError(
                ("hours_per_day",), "must be given, as so many hours a day, since an MTBF is in such hours"
            )
        for index, module in enumerate(self.modules):
            if self.distant_repair != "none" and module.distant_share and module.distant_days is None:
                raise FieldError(("modules", index, "distant_days"), "is needed when a share is sent away")
        return self

    @property
    def module_names(self) -> list[str]:
        """In the order of the table."""
        return [module.name for module in self.modules]

    def fleet(self) -> Fleet:
        """The fleet as the models take it, without the shares and the phases that play no part."""
        modules = self.modules
        shares = np.array([module.distant_share for module in modules], dtype=float)
        if self.distant_repair == "none":
            shares = np.zeros(len(modules))
        factor_from_day = {0.0: 1.0}
        factor_from_day.update({phase.from_day: phase.factor for phase in self.phases if phase.from_day < self.days})
        carf = (self.combat_carf_percent or 0) / 100
        loss_rate_from_carf = -math.log1p(-carf) / self.combat_carf_days
        loss_rate_from_day = {0.0: self.combat_loss_rate or loss_rate_from_carf}
        combat = (phase for phase in self.combat_phases if phase.from_day < self.days)
        loss_rate_from_day.update({phase.from_day: phase.loss_rate for phase in combat})
        return Fleet(
            platforms=self.platforms,
            days=self.days,
            failure_rates=np.array([module.failures_a_day(self.hours_per_day) for module in modules]),
            repair_rates=np.array([module.repairs_a_day for module in modules]),
            spares=np.array([module.spares for module in modules], dtype=np.int64),
            crews=self.crews,
            policy=self.policy,
            cannibalize=self.cannibalize,
            distant_repair=self.distant_repair if shares.any() else "none",
            distant_shares=shares,
            return_rates=np.array([1 / (module.distant_days or math.inf) for module in modules]),
            combat_starts=np.array(list(loss_rate_from_day)),
            combat_loss_rates=np.array(list(loss_rate_from_day.values())),
            phase_starts=np.array(list(factor_from_day)),
            phase_factors=np.array(list(factor_from_day.values())),
        )

    def as_raw(self) -> Raw:
        """What was given, to start another scenario of the same kind from."""
        return self.model_dump(exclude_unset=True, exclude_none=True)

    def fleet_as_raw(self) -> Raw:
        """The part of what was given that both kinds take."""
        return {name: value for name, value in self.as_raw().items() if name in FleetInputs.model_fields}


def _check_order(table: str, first_days: list[float]) -> None:
    for index, (earlier, day) in enumerate(pairwise(first_days), start=1):
        if day <= earlier:
            raise FieldError((table, index, "from_day"), f"must come after day {given(earlier)}")


def refuse_too_many_events(fleet: Fleet, replications: int, max_in_one: float, max_in_all: float) -> None:
    """Raise `FieldError` if the expected events pass the limit for one replication, or that for all of them."""
    if fleet.events > max_in_one:
        raise FieldError(
            ("days",),
            f"is too long for this fleet and these failure rates: one replication could take {amount(fleet.events)} "
            f"events, and the limit is {amount(max_in_one)}",
        )
    if fleet.events * replications > max_in_all:
        raise FieldError(
            ("replications",),
            f"must be at most {int(max_in_all / fleet.events):,} for this fleet, to stay within the limit of "
            f"{amount(max_in_all)} events",
        )
