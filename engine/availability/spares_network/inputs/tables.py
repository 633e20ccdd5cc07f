"""The rows of the network's five tables."""

from dataclasses import replace
from typing import Annotated

from engine.core.inputs import About, Inputs
from engine.tables.units import OPERATING_HOURS

MAX_PLATFORMS_AT_A_SITE = 10_000
MAX_HELD = 1_000_000
_LONGEST_DAYS = 100_000

_SITE = About(
    "Site",
    help="The name of a depot, a hub or a base. The other tables call it by this name.",
    synonyms=("site name", "location", "base", "station", "stock point", "node"),
    far_synonyms=("name", "unit", "warehouse"),
)
_PART = About(
    "Part",
    help="The name of a part or a sub-part. The other tables call it by this name.",
    synonyms=("part number", "part no", "pn", "nsn", "niin", "stock number", "item", "module", "lru"),
    far_synonyms=("part name", "item name", "name", "nomenclature", "description", "component"),
)


def _days(label: str, meaning: str, *synonyms: str, rare: bool = False) -> About:
    return About(label, "days", meaning, at_least=0, at_most=_LONGEST_DAYS, synonyms=synonyms, rare=rare)


def _share(label: str, meaning: str, *synonyms: str, rare: bool = False) -> About:
    return About(label, help=meaning, at_least=0, at_most=1, percent=True, synonyms=synonyms, rare=rare)


def _day(label: str, meaning: str, *synonyms: str) -> About:
    return About(label, help=meaning, at_least=0, at_most=_LONGEST_DAYS, synonyms=synonyms, day_zero="asked")


_SHIPPING_HEADERS = ("shipping", "ship time", "transit", "transit time", "transport time", "ost", "order and ship time")


class NetworkSite(Inputs):
    site: Annotated[str, _SITE]
    parent: Annotated[
        str | None,
        About(
            "Supplier",
            help="The site that repairs what this one cannot, and ships it spares. Blank for the top site.",
            synonyms=("parent site", "supplied by", "supported by", "supplied from", "source", "next echelon"),
            refers_to="sites",
            sought=True,
        ),
    ] = None
    platforms: Annotated[
        int,
        About(
            "Platforms",
            help="The aircraft, vehicles or boats that are based here.",
            at_least=0,
            at_most=MAX_PLATFORMS_AT_A_SITE,
            synonyms=("aircraft", "vehicles", "systems", "fleet", "fleet size", "end items", "paa"),
            adds_up=True,
            sought=True,
        ),
    ] = 0
    hours_per_day: Annotated[
        float,
        About(
            "Hours a day",
            help="How long each platform flies or runs a day in peace.",
            at_least=0,
            at_most=24,
            synonyms=("operating hours a day", "operating hours per day", "flying hours per day", "fh per day"),
            sought=True,
        ),
    ] = 24
    ship_days: Annotated[
        float | None,
        _days("Shipping time", "From an order until it arrives, if the supplier has one.", *_SHIPPING_HEADERS),
    ] = None
    cut_off_from: Annotated[
        float | None, _day("Cut off from", "In a war, the first day on which no spare arrives here.", "cutoff start")
    ] = None
    cut_off_to: Annotated[
        float | None,
        _day("Cut off to", "The last such day. If blank, it stays cut off.", "cut off until", "cutoff end"),
    ] = None


class NetworkPart(Inputs):
    part: Annotated[str, _PART]
    parent: Annotated[
        str | None,
        About(
            "Parent",
            help="For a sub-part, the part whose repair needs it. Blank for a part on the platform.",
            synonyms=(
                "part of",
                "parent part",
                "parent item",
                "assembly",
                "next higher assembly",
                "nha",
                "next higher",
            ),
            refers_to="parts",
        ),
    ] = None
    cost: Annotated[
        float | None,
        About(
            "Unit cost",
            help="Of one more spare. Only a search needs it.",
            at_least=0,
            at_most=1e12,
            synonyms=("price", "unit price", "cost each"),
            measure="currency",
        ),
    ] = None
    mtbf_hours: Annotated[
        float | None,
        About(
            "MTBF",
            OPERATING_HOURS,
            "For a part on the platform: the hours that one of them runs between removals.",
            at_least=1e-3,
            at_most=1e14,
            synonyms=("mean time between failures", "mttf", "operating mtbf"),
            far_synonyms=("mtbr", "mtbur", "mtbd", "mfhbf"),
        ),
    ] = None
    quantity: Annotated[
        int,
        About(
            "Per platform",
            help="z, the number on one platform, which needs them all.",
            at_least=1,
            at_most=1000,
            synonyms=("qpa", "qpei", "upa", "fitted", "qty per platform", "qty per aircraft", "quantity per aircraft"),
        ),
    ] = 1
    share: Annotated[
        float | None,
        _share(
            "Share of repairs",
            "For a sub-part: the share of its parent's repairs that need one.",
            *("share of parent repairs", "failure share", "fault share", "replacement rate"),
        ),
    ] = None
    local_share: Annotated[
        float,
        _share(
            "Repaired locally",
            "Of the failures that reach a site below the top, the share that it repairs. It sends the rest up.",
            *("local repair", "local repair share", "base repair", "base repair share", "rts"),
        ),
    ] = 0
    local_days: Annotated[
        float | None,
        _days(
            "Local repair time",
            "At a site below the top, without any wait for sub-parts.",
            *("base repair time", "base repair days", "local repair days", "base repair cycle time", "brct", "brt"),
        ),
    ] = None
    depot_days: Annotated[
        float | None,
        _days(
            "Depot repair time",
            "At the top site, with the journey there, and without any wait for sub-parts.",
            *("depot time", "depot repair days", "depot repair cycle time", "depot turnaround", "depot tat", "drct"),
        ),
    ] = None
    scrap_share: Annotated[
        float,
        _share(
            "Scrapped",
            "Of those that reach the top site, the share that is bought anew. It is 100% for a consumable.",
            *("scrap", "scrap rate", "condemned", "condemnation", "condemnation rate", "washout", "washout rate"),
            rare=True,
        ),
    ] = 0
    lead_days: Annotated[
        float | None,
        _days("Lead time", "To buy one in place of scrap.", "procurement lead time", "plt", rare=True),
    ] = None
    weight: Annotated[
        float | None,
        About(
            "Unit weight",
            help="Of one spare, to weigh what is bought.",
            at_least=0,
            at_most=1e12,
            synonyms=("mass", "shipping weight", "weight each"),
            measure="weight",
            rare=True,
        ),
    ] = None


_EXCEPTED_SHARE = _share("Repaired here", "At the top site, the rest is scrapped.", "repaired locally", "rts")
_EXCEPTED_REPAIR = _days("Repair time", "Without any wait for sub-parts.", "turnaround")
_EXCEPTED_SHIPPING = _days("Shipping time", "If the row names the top site, it is the lead time.", *_SHIPPING_HEADERS)


class NetworkException(Inputs):
    part: Annotated[str | None, replace(_PART, help="Blank for every part.", refers_to="parts", sought=True)] = None
    site: Annotated[str | None, replace(_SITE, help="Blank for every site.", refers_to="sites", sought=True)] = None
    demands_per_day: Annotated[
        float | None,
        About(
            "Demands",
            "per day",
            "From all of a site's own platforms, in place of the MTBF. With no site, for each that has platforms.",
            at_least=0,
            at_most=1e6,
            synonyms=("demand", "demand rate", "daily demand", "daily demand rate", "ddr"),
            sought=True,
        ),
    ] = None
    repair_share: Annotated[float | None, replace(_EXCEPTED_SHARE, sought=True)] = None
    repair_days: Annotated[float | None, replace(_EXCEPTED_REPAIR, sought=True)] = None
    ship_days: Annotated[float | None, replace(_EXCEPTED_SHIPPING, sought=True)] = None


class NetworkStock(Inputs):
    part: Annotated[str, replace(_PART, help="Its name in Parts.", refers_to="parts")]
    site: Annotated[str, replace(_SITE, help="Its name in Sites.", refers_to="sites")]
    spares: Annotated[
        int,
        About(
            "Spares",
            help="The site's stock level: those on the shelf, and those in repair or on their way to it.",
            at_least=0,
            at_most=MAX_HELD,
            synonyms=("stock", "stock level", "level", "held", "spares held", "allowance", "quantity", "qty"),
            far_synonyms=("on hand", "qty on hand", "quantity on hand"),
            adds_up=True,
        ),
    ]


class NetworkPhase(Inputs):
    site: Annotated[
        str | None,
        replace(
            _SITE,
            help="Blank for every site that has not yet begun a phase of its own.",
            refers_to="sites",
            sought=True,
        ),
    ] = None
    from_day: Annotated[float, _day("From day", "A phase lasts until the next.", "day", "start", "start day", "from")]
    factor: Annotated[
        float,
        About(
            "Demand times",
            help="3 is three times the peacetime hours, and 0 is a stand-down.",
            at_least=0,
            at_most=1000,
            synonyms=("multiplier", "tempo", "surge", "surge factor", "intensity"),
            is_multiplier=True,
        ),
    ]
