"""Invented networks for the tests and the benchmarks."""

import numpy as np

from engine.catalog import analysis_for

SQUADRON, SURGE, _FIVE_BASES = (preset.inputs for preset in analysis_for("spares-network").presets)
FIVE_BASES = {**_FIVE_BASES, "goal": "evaluate"}


def site_tree(random, branching, *, platforms=(8, 25)):
    """A depot, and so many sites under each site of each echelon. Only the last echelon has platforms."""
    sites, above = [{"site": "Depot"}], ["Depot"]
    for echelon, count in enumerate(branching, start=1):
        parents, above = [parent for parent in above for _ in range(count)], []
        for parent in parents:
            above.append(f"Site {len(sites)}")
            sites.append({"site": above[-1], "parent": parent, "ship_days": int(random.integers(2, 10))})
            if echelon == len(branching):
                sites[-1] |= {
                    "platforms": int(random.integers(*platforms)),
                    "hours_per_day": int(random.integers(1, 5)),
                }
    return sites


def _repair_figures(random):
    days = {"local_days": int(random.integers(1, 7)), "depot_days": int(random.integers(10, 45)), "lead_days": 120}
    return {"local_share": round(random.uniform(0, 0.7), 2), "scrap_share": 0.05, **days}


def part_list(random, assemblies, sub_parts=(), *, mtbf=(300, 3000), cost=(3, 30)):
    """`sub_parts` says how many each part has, by indenture. MTBFs and costs are spread evenly on a log scale."""

    def between(low, high):
        return max(1, round(float(np.exp(random.uniform(np.log(low), np.log(high))))))

    def under(parent, counts):
        for number in range(counts[0] if counts else 0):
            part = {"part": f"{parent['part']}.{number}", "parent": parent["part"], "share": 0.85 / counts[0]}
            part |= {"cost": between(parent["cost"] / 12, parent["cost"] / 2), **_repair_figures(random)}
            yield from (part, *under(part, counts[1:]))

    parts = []
    for number in range(assemblies):
        part = {"part": f"Box {number}", "mtbf_hours": between(*mtbf), "quantity": int(random.integers(1, 3))}
        part |= {"cost": between(*cost), **_repair_figures(random)}
        parts += [part, *under(part, sub_parts)]
    return parts


def random_network(seed, branching, assemblies, sub_parts=(), **spread):
    random = np.random.default_rng(seed)
    return {"sites": site_tree(random, branching), "parts": part_list(random, assemblies, sub_parts, **spread)}


def large_network(branching, assemblies, sub_parts=()):
    """With costs over three orders of magnitude, and from slow movers to parts with dozens in the pipeline."""
    return random_network(1, branching, assemblies, sub_parts, mtbf=(1500, 300_000), cost=(100, 100_000))


def with_stock(inputs, stock):
    """`stock` is by part and site, in the order of their tables."""
    rows = [
        {"part": part["part"], "site": site["site"], "spares": int(spares)}
        for part, row in zip(inputs["parts"], stock, strict=True)
        for site, spares in zip(inputs["sites"], row, strict=True)
        if spares
    ]
    return {**inputs, "stock": rows}


def stocked_at_random(inputs, seed, most=2):
    shape = len(inputs["parts"]), len(inputs["sites"])
    return with_stock(inputs, np.random.default_rng(seed).integers(0, most + 1, shape))


def solved(inputs):
    """The result, with no report."""
    return analysis_for("spares-network").start(inputs).result
