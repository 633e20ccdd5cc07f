"""The inputs of the `spares-network` analysis."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import PrivateAttr, model_validator

from engine.availability.files.network import arrange_network, finish_parts
from engine.availability.spares_network.inputs.building import BuiltNetwork, build_network
from engine.availability.spares_network.inputs.checks import check_names, check_rows, check_trees, raise_any
from engine.availability.spares_network.inputs.needs import check_needs
from engine.availability.spares_network.inputs.tables import (
    NetworkException,
    NetworkPart,
    NetworkPhase,
    NetworkSite,
    NetworkStock,
)
from engine.core.columns import Columns
from engine.core.inputs import About, SeedField
from engine.core.joins import JoinedInputs
from engine.tables.draft import AboutTable

MAX_SITES = 200
MAX_PARTS = 50_000
MAX_WAR_DAYS = 730


class NetworkInputs(JoinedInputs):
    form_groups: ClassVar = {
        "The plan": ("goal", "budget", "target_availability", "objective"),
        "How it is judged": ("days", "cannibalize", "simulate", "method", "replications", "seed"),
        "The network": ("sites", "parts", "stock", "exceptions", "phases"),
    }

    goal: Annotated[
        Literal["evaluate", "budget", "target"],
        About(
            "Goal",
            help="Judge the stock as it is, or search for the best spares to add. Stock that is held is never moved.",
            choices={
                "evaluate": "Judge the stock now held",
                "budget": "The best additions for a budget",
                "target": "A target availability at least cost",
            },
        ),
    ] = "evaluate"
    budget: Annotated[
        float | None,
        About(
            "Budget",
            help="For spares besides those now held.",
            at_least=0,
            at_most=1e18,
            when=("goal", ("budget",)),
            measure="currency",
        ),
    ] = None
    target_availability: Annotated[
        float | None,
        About(
            "Target availability",
            help="The share of the platforms that lack no part. In a war, on the worst day.",
            above=0,
            below=1,
            percent=True,
            when=("goal", ("target",)),
        ),
    ] = None
    days: Annotated[
        int | None,
        About(
            "Length of the war",
            "days",
            "Leave it blank for peace. In a war the phases and cut-offs apply, and a plan must hold on the worst day.",
            at_least=1,
            at_most=MAX_WAR_DAYS,
        ),
    ] = None
    cannibalize: Annotated[
        bool, About("Cannibalize", help="Move good parts from grounded platforms to keep others at that site up.")
    ] = False
    simulate: Annotated[
        bool, About("Check by simulation", help="Run an event model of the plan, and show its gap to the formulas.")
    ] = False
    sites: Annotated[
        Columns[NetworkSite],
        AboutTable(
            "Sites",
            help="The depot, any hubs, and the bases, in up to four echelons.",
            rows=(1, MAX_SITES),
            row_name="site",
            sheet=("site", "base", "location", "network"),
            key=("site",),
            arrange=arrange_network,
        ),
    ]
    parts: Annotated[
        Columns[NetworkPart],
        AboutTable(
            "Parts",
            help="The parts on the platform and their sub-parts, in up to three indentures.",
            rows=(1, MAX_PARTS),
            row_name="part",
            sheet=("part", "item", "catalog", "bom", "breakdown"),
            key=("part",),
            arrange=arrange_network,
            finish=finish_parts,
        ),
    ]
    stock: Annotated[
        Columns[NetworkStock],
        About(
            "Stock",
            help="What is held now. A file may give it as a matrix of parts by sites.",
            rows=(0, 1_000_000),
            row_name="holding",
            sheet=("stock", "holding", "inventory", "spares", "allowance", "onhand"),
            matrix=("part", "site", "spares"),
        ),
    ] = Columns.of(NetworkStock, [])
    exceptions: Annotated[
        Columns[NetworkException],
        About(
            "Exceptions",
            help="Where a part or a site differs. A row with both wins, then one with a part, then one with a site.",
            rows=(0, 1_000_000),
            row_name="exception",
            sheet=("exception", "override", "demand"),
        ),
    ] = Columns.of(NetworkException, [])
    phases: Annotated[
        Columns[NetworkPhase],
        About(
            "Phases",
            help="The surge in a war. Before the first phase, demand is as in peace.",
            rows=(0, 2000),
            row_name="phase",
            sheet=("phase", "surge", "tempo", "schedule"),
        ),
    ] = Columns.of(NetworkPhase, [])
    objective: Annotated[
        Literal["availability", "backorders"],
        About(
            "A budget buys",
            help="With no platforms, it is always the fewest backorders.",
            choices={"availability": "The most availability", "backorders": "The fewest backorders"},
            rare=True,
        ),
    ] = "availability"
    method: Annotated[
        Literal["vari_metric", "metric"],
        About(
            "Method",
            help="METRIC takes every pipeline to be Poisson, and so understates backorders. It is for comparisons.",
            choices={"vari_metric": "VARI-METRIC", "metric": "METRIC"},
            rare=True,
        ),
    ] = "vari_metric"
    replications: Annotated[
        int | None,
        About(
            "Replications",
            help="Of the simulation. If blank, as many as take a few seconds, and at least 10.",
            at_least=2,
            at_most=100_000,
            rare=True,
        ),
    ] = None
    seed: SeedField = 1

    _built: BuiltNetwork = PrivateAttr()

    @property
    def built(self) -> BuiltNetwork:
        return self._built

    @property
    def is_search(self) -> bool:
        return self.goal != "evaluate"

    @property
    def has_platforms(self) -> bool:
        return bool(self.sites.numbers("platforms").any())

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        """Each stage of checks relies on those before it."""
        raise_any(check_names(self))
        raise_any(self.unjoined())
        raise_any(check_trees(self))
        raise_any(check_rows(self))
        self._built = build_network(self)
        raise_any(check_needs(self))
        return self
