"""A row of the list of modules."""

from typing import Annotated, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs

MAX_SPARES = 100_000
MAX_VARIANCE_RATIO = 1000
_STOCK_HEADERS = (
    *("qty on hand", "quantity on hand", "on hand qty", "on hand quantity", "qty oh", "oh qty", "qoh"),
    *("spares on hand", "stock on hand", "soh", "in stock", "qty in stock", "stock qty", "spares qty", "qty held"),
)


class FleetModule(Inputs):
    """One type of module, which every platform needs."""

    name: Annotated[
        str,
        About(
            "Module",
            help="A type of module, such as an engine or a radio.",
            synonyms=("item", "part", "component", "lru", "nomenclature", "type"),
        ),
    ]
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
    quantity: Annotated[
        int,
        About(
            "Per platform",
            help="z, the number on one platform, which needs them all. Each fails at the rate given.",
            at_least=1,
            at_most=1000,
            rare=True,
        ),
    ] = 1
    variance_ratio: Annotated[
        float,
        About(
            "Variance ratio",
            help="The variance of a count of failures over its mean, as the Poisson test measures it. Above 1, "
            "failures come in bunches. Below 1 is taken as 1.",
            above=0,
            at_most=MAX_VARIANCE_RATIO,
            synonyms=("vmr", "vtmr", "variance to mean ratio", "variance to mean", "variance over mean"),
            rare=True,
        ),
    ] = 1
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
            far_synonyms=_STOCK_HEADERS,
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
    unit_weight: Annotated[
        float | None,
        About(
            "Unit weight",
            help="Of one spare, as shipped. Only a spares plan with a limit on weight needs it.",
            at_least=0,
            at_most=1e12,
            synonyms=("mass", "unit mass", "shipping weight", "weight each"),
            measure="weight",
            rare=True,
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
    distant_after_share: Annotated[
        float,
        About(
            "Sent away after",
            help="Under mixed distant repair: the share of the rest that is sent away after a full repair time here.",
            at_least=0,
            at_most=1,
            percent=True,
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
        About(
            "Priority weight",
            help="w. Under the weighted policy, a module with a weight of 2 counts as twice as scarce. Under LAIN or "
            "FCFS only the diffusion uses it.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("priority",),
            rare=True,
        ),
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
