"""The inputs of the `reorder-point` analysis."""

from typing import Annotated, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs

_ONE_OF_THREE = "Give just one of the mean size, θ and the observed sizes."


class ObservedSize(Inputs):
    """One row of a tally of past requisitions."""

    size: Annotated[
        int,
        About(
            "Size",
            "units",
            help="The number of units that one requisition asked for.",
            at_least=1,
            at_most=10**6,
            synonyms=("quantity", "qty", "units", "requisition size"),
        ),
    ]
    count: Annotated[
        int,
        About(
            "Requisitions",
            help="How many were of this size. Blank is 1.",
            at_least=0,
            at_most=10**9,
            synonyms=("frequency", "observations"),
            adds_up=True,
        ),
    ] = 1


class ReorderInputs(Inputs):
    """One item's requisitions and lead time, and the service asked for."""

    requisition_rate: Annotated[
        float,
        About("Requisition rate", "a day", "λ: how many arrive, whatever their size.", at_least=1e-6, at_most=1e6),
    ]
    lead_time_mean: Annotated[
        float, About("Mean lead time", "days", "From placing an order to receiving it.", at_least=1e-3, at_most=1e5)
    ]
    lead_time_shape: Annotated[
        float,
        About(
            "Lead time's shape",
            help="(Mean ÷ standard deviation)²: 1 is erratic, and 100 is nearly fixed.",
            at_least=0.01,
            at_most=1e9,
            explain=True,
        ),
    ]
    service_level: Annotated[
        float,
        About(
            "Service level",
            help="The chance that the stock lasts until the order arrives.",
            above=0,
            at_most=0.999999,
            percent=True,
        ),
    ] = 0.95
    size_mean: Annotated[
        float | None, About("Mean requisition size", "units", _ONE_OF_THREE, at_least=1, at_most=1e6, explain=True)
    ] = None
    size_theta: Annotated[
        float | None,
        About(
            "Size parameter θ",
            help=f"Of the logarithmic law: 0 is always one unit, and near 1 is very lumpy. {_ONE_OF_THREE}",
            at_least=0,
            below=1,
        ),
    ] = None
    sizes: Annotated[
        list[ObservedSize], About("Observed sizes", help=_ONE_OF_THREE, rows=(0, 100_000), row_name="size")
    ] = []  # noqa: RUF012 (pydantic copies a default)

    @model_validator(mode="after")
    def _size_is_given_once(self) -> Self:
        if self.size_mean is None and self.size_theta is None and not self.sizes:
            raise FieldError(("size_mean",), "is needed, or else θ (size_theta) or observed sizes")
        if self.size_mean is not None and (self.sizes or self.size_theta is not None):
            raise FieldError(("size_mean",), f"must be blank when {'sizes are' if self.sizes else 'θ is'} given")
        if self.size_theta is not None and self.sizes:
            raise FieldError(("size_theta",), "must be blank when sizes are given")
        if self.sizes and not any(row.count for row in self.sizes):
            raise FieldError(("sizes", 0, "count"), "must be above 0 for at least one size")
        return self
