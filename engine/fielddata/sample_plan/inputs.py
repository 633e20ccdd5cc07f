"""The inputs of `sample-plan`."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from engine.core.arrays import IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.interruption import interruptible
from engine.core.wording import listed, quoted
from engine.fielddata.fields import MAX_MEASUREMENT
from engine.fielddata.models.coded_names import name_key

_NO_STRATUM = -1


class Stratum(Inputs):
    """A group of items that are alike."""

    name: Annotated[
        str,
        About("Stratum", help="The name of a group of items that are alike.", synonyms=("group", "class", "category")),
    ]
    size: Annotated[
        int,
        About(
            "Size",
            help="N: how many items the stratum holds.",
            at_least=1,
            at_most=10**9,
            synonyms=("n", "items", "population", "number", "count"),
            adds_up=True,
        ),
    ]
    sd: Annotated[
        float,
        About(
            "Standard deviation",
            help="S: how much one item's value differs from the next, from past records or a pilot sample.",
            at_least=0,
            at_most=MAX_MEASUREMENT,
            synonyms=("s", "std", "stdev", "std dev", "sigma"),
        ),
    ]


class InspectedItem(Inputs):
    """The value that was found for one item of the sample."""

    stratum: Annotated[
        str,
        About(
            "Stratum",
            help="The stratum that the item was drawn from, by its name in Strata.",
            synonyms=("name", "group", "class", "category"),
        ),
    ]
    value: Annotated[
        float,
        About(
            "Value",
            help="What the inspection found, in the unit of the total.",
            at_least=-MAX_MEASUREMENT,
            at_most=MAX_MEASUREMENT,
            synonyms=("amount", "cost", "y"),
        ),
    ]


class SampleInputs(Inputs):
    """The strata, the precision that is wanted of their total, and any results so far."""

    expected_total: Annotated[
        float,
        About("Expected total", help="A rough figure for the sum over all items.", at_least=1e-6, at_most=1e18),
    ]
    relative_error: Annotated[
        float,
        About("Error allowed", help="Either way, as a share of the total.", at_least=1e-5, at_most=1, percent=True),
    ] = 0.05
    confidence: Annotated[
        float,
        About("Confidence", help="The chance of keeping within that.", at_least=0.5, at_most=0.999, percent=True),
    ] = 0.9
    periods: Annotated[
        int,
        About("Periods", help="The inspections are spread evenly over this many periods.", at_least=1, at_most=366),
    ] = 1
    strata: Annotated[
        list[Stratum], About("Strata", help="Groups of items that are alike.", rows=(1, 1000), row_name="row")
    ]
    measurements: Annotated[
        Columns[InspectedItem],
        About(
            "Results",
            help="Once the sample is in, give one row for each item inspected, to estimate the total.",
            rows=(0, 1_000_000),
            explain=True,
        ),
    ] = Columns.of(InspectedItem, [])

    def measured_strata(self) -> IntArray:
        """The index of each result's stratum."""
        index_of_key = {name_key(stratum.name): index for index, stratum in enumerate(self.strata)}
        names = self.measurements.texts("stratum")
        index_of_name = {name: index_of_key.get(name_key(name), _NO_STRATUM) for name in set(names)}
        return np.fromiter(map(index_of_name.__getitem__, interruptible(names)), np.int64, len(names))

    @model_validator(mode="after")
    def _check_names_differ(self) -> Self:
        seen = set()
        for row, stratum in enumerate(self.strata):
            if name_key(stratum.name) in seen:
                raise FieldError(("strata", row, "name"), f"must differ from the others, not be {quoted(stratum.name)}")
            seen.add(name_key(stratum.name))
        return self

    @model_validator(mode="after")
    def _check_results_fit_strata(self) -> Self:
        names = self.measurements.texts("stratum")
        items_left = [stratum.size for stratum in self.strata]
        for row, index in enumerate(self.measured_strata().tolist()):
            if index == _NO_STRATUM:
                known = listed((quoted(stratum.name) for stratum in self.strata), "or")
                raise FieldError(("measurements", row, "stratum"), f"must be {known}, not {quoted(names[row])}")
            if not items_left[index]:
                reason = f"{quoted(names[row])} has more results than it has items"
                raise FieldError(("measurements", row, "stratum"), reason)
            items_left[index] -= 1
        return self
