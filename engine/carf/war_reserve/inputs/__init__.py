"""The inputs of the `war-reserve` analysis."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from engine.carf.fields import MAX_RESERVE_DAYS, MAX_RESERVE_ITEMS, MAX_RESERVE_SCHEDULE_ROWS
from engine.carf.war_reserve.inputs.checks import check_items, check_schedule, check_size
from engine.carf.war_reserve.inputs.tables import Delivery, Holding, Item, ScheduleRow
from engine.core.columns import Columns
from engine.core.errors import FieldError, FieldErrors
from engine.core.inputs import About
from engine.core.joins import JoinedInputs


class ReserveInputs(JoinedInputs):
    form_groups: ClassVar = {
        "What to work out": ("days", "budget", "chosen_item", "confidence", "period_days"),
        "The force and its losses": ("carf_basis", "items", "holdings", "schedule", "deliveries", "rate_cv"),
    }

    days: Annotated[
        int,
        About("Length of the war", "days", "The reserve must last this long.", at_least=1, at_most=MAX_RESERVE_DAYS),
    ] = 180
    budget: Annotated[
        float | None,
        About(
            "Budget",
            help="Type one to get the purchase that leaves the least shortage.",
            at_least=0,
            at_most=1e18,
            measure="currency",
        ),
    ] = None
    carf_basis: Annotated[
        Literal["kept_at_strength", "chance_of_loss"],
        About(
            "The CARFs mean",
            help="Kept at strength: the share of its allowance that a unit must replace every 30 days to stay full, "
            "as CARFs are published. Chance of loss: the chance that one item is lost within 30 days, as the other "
            "questions here work it out.",
            choices={"kept_at_strength": "Kept at strength", "chance_of_loss": "Chance of loss"},
            explain=True,
        ),
    ] = "kept_at_strength"
    chosen_item: Annotated[
        str | None,
        About(
            "Item to draw",
            help="For the figure “One item”. If blank, the first to run out.",
            refers_to="items",
        ),
    ] = None
    items: Annotated[
        Columns[Item],
        About(
            "Items",
            help="Each item with its CARF, and the reserve stock on hand.",
            rows=(1, MAX_RESERVE_ITEMS),
            row_name="item",
            sheet=("item", "equipment", "carf", "catalog", "materiel"),
            key=("item", "code"),
        ),
    ]
    holdings: Annotated[
        Columns[Holding],
        About(
            "Holdings",
            help="What each unit has in use. A file may give them as a matrix of items by units.",
            rows=(0, 1_000_000),
            row_name="holding",
            sheet=("holding", "allowance", "matrix", "density", "densities", "byunit"),
            key=("unit",),
            key_repeats=True,
            matrix=("item", "unit", "quantity"),
        ),
    ] = Columns.of(Holding, [])
    schedule: Annotated[
        Columns[ScheduleRow],
        About(
            "Schedule",
            help="When each unit fights, and how hard. With no rows, all fight from day 0 at intensity 1.",
            rows=(0, MAX_RESERVE_SCHEDULE_ROWS),
            row_name="schedule row",
            sheet=("schedule", "timeline", "phasing", "phases"),
        ),
    ] = Columns.of(ScheduleRow, [])
    deliveries: Annotated[
        Columns[Delivery],
        About(
            "Deliveries",
            help="What arrives during the war, from production or from elsewhere.",
            rows=(0, 1_000_000),
            row_name="delivery",
            sheet=("deliver", "resupply", "receipt", "production", "shipment"),
        ),
    ] = Columns.of(Delivery, [])
    confidence: Annotated[
        float,
        About(
            "Confidence",
            help="How sure you want to be that one item is not short on any one given day.",
            above=0,
            below=1,
            percent=True,
            rare=True,
        ),
    ] = 0.9
    rate_cv: Annotated[
        float,
        About(
            "Uncertainty of the rates",
            help="How far the true rate may be from the CARF: its standard deviation as a share of it. With 0, "
            "the CARFs are taken as exact and only chance varies the losses.",
            at_least=0,
            at_most=3,
            percent=True,
            rare=True,
        ),
    ] = 0
    period_days: Annotated[
        int,
        About(
            "Period", "days", "The step of the tables and of the lift.", at_least=1, at_most=MAX_RESERVE_DAYS, rare=True
        ),
    ] = 30

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        has_holdings, has_budget = len(self.holdings) > 0, self.budget is not None
        faults: list[FieldError] = [
            *check_items(self.items, self.carf_basis == "chance_of_loss", has_holdings, has_budget),
            *self.unjoined(),
            *check_schedule(self.schedule),
        ]
        if faults:
            raise FieldErrors(faults)
        check_size(len(self.items), len(self.directory("holdings").names), self.days, self.period_days)
        return self
