"""Invented parts, and routes to their best kit that share nothing with the program."""

import numpy as np
from scipy import optimize, sparse, stats

RESOURCES = ("cost", "weight", "volume")


def random_parts(count, seed, *, whole=False):
    draw = np.random.default_rng(seed)
    takes = draw.integers(1, 6, (count, 3)) if whole else np.exp(draw.uniform(0, 4, (count, 3))).round(2)
    return [
        {"name": f"Part {index}", "law": "erlang", "stages": int(draw.integers(1, 4))}
        | {"mean_life": float(draw.uniform(30, 400)), **dict(zip(RESOURCES, each.tolist(), strict=True))}
        for index, each in enumerate(takes)
    ]


def lasts(part, spares, days=90):
    """The sum of the lives is a gamma variable."""
    stages = part.get("stages", 1)
    return stats.gamma.sf(days, (np.asarray(spares) + 1) * stages, scale=part["mean_life"] / stages)


def limits_for(parts, spares_each):
    return {name: round(spares_each * sum(part[name] for part in parts)) for name in RESOURCES}


def within(parts, **limits):
    return {"mission_time": 90, "goal": "limits", "parts": parts, "limits": limits}


def reaching(parts, reliability, **limits):
    return {"mission_time": 90, "goal": "target", "reliability": reliability, "parts": parts, "limits": limits}


def every_kit(parts, most=16):
    """The reliability of each, and its totals."""
    kits = np.indices([most] * len(parts)).reshape(len(parts), -1)
    reliability = np.prod([lasts(part, range(most))[spares] for part, spares in zip(parts, kits, strict=True)], axis=0)
    return reliability, {name: np.array([part[name] for part in parts]) @ kits for name in RESOURCES}


def most_reliable_by_milp(parts, limits, most=14):
    """One yes-or-no variable for each part and number of spares."""
    counts = np.arange(most)
    risks = -np.log([lasts(part, counts) for part in parts]).ravel()
    takes = [np.outer([part[name] for part in parts], counts).ravel() for name in limits]
    one_each = sparse.kron(sparse.eye(len(parts)), np.ones(most))
    constraints = [(one_each, 1, 1), (np.array(takes), 0, list(limits.values()))]
    best = optimize.milp(1e4 * risks, integrality=1, bounds=(0, 1), constraints=constraints, options={"mip_rel_gap": 0})
    return np.exp(-risks @ best.x.round())
