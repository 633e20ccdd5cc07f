"""The network's formulas as plain Python loops, straight from the raw inputs. They share no code with the program."""

import math
from functools import cache


def chances(mean, variance):
    """P(X = 0), P(X = 1)... of a Poisson or negative binomial count, until the rest is negligible."""
    if mean < 1e-200:
        return [1.0]
    ratio = max(variance / mean, 1.0)
    found = [math.exp(-mean) if ratio < 1 + 1e-9 else ratio ** (-mean / (ratio - 1))]
    while len(found) <= mean or found[-1] > 1e-18:
        count = len(found)
        found.append(found[-1] * (mean + (ratio - 1) * (count - 1)) / (ratio * count))
    return found


def backorder_moments(distribution, stock):
    mean = sum((count - stock) * chance for count, chance in enumerate(distribution) if count > stock)
    square = sum((count - stock) ** 2 * chance for count, chance in enumerate(distribution) if count > stock)
    return mean, square - mean**2


class PlainNetwork:
    """It takes exceptions only for a part and a site together, and phases only for all sites."""

    def __init__(self, inputs):
        self.inputs = inputs
        self.sites = {row["site"]: row for row in inputs["sites"]}
        self.parts = {row["part"]: row for row in inputs["parts"]}
        self.stock = {(row["part"], row["site"]): row["spares"] for row in inputs.get("stock", [])}
        self.exceptions = {(row["part"], row["site"]): row for row in inputs.get("exceptions", [])}
        self.assemblies = [name for name, row in self.parts.items() if "parent" not in row]
        self.sub_parts, self.below = {name: [] for name in self.parts}, {name: [] for name in self.sites}
        for table, children in ((self.parts, self.sub_parts), (self.sites, self.below)):
            for name in (name for name, row in table.items() if "parent" in row):
                children[table[name]["parent"]].append(name)
        self.demand, self.pipeline = cache(self._demand), cache(self._pipeline)

    def restock(self, stock):
        self.stock = stock
        self.pipeline.cache_clear()
        return self

    def terms(self, part, site):
        """r, T and O."""
        row, given = self.parts[part], self.exceptions.get((part, site), {})
        if "parent" in self.sites[site]:
            usual = row.get("local_share", 0), row.get("local_days", 0), self.sites[site]["ship_days"]
        else:
            usual = 1 - row.get("scrap_share", 0), row.get("depot_days", 0), row.get("lead_days", 0)
        return [given.get(*each) for each in zip(("repair_share", "repair_days", "ship_days"), usual, strict=True)]

    def own(self, part, site):
        row, base = self.parts[part], self.sites[site]
        hours = base.get("platforms", 0) * base.get("hours_per_day", 24)
        usual = hours * row.get("quantity", 1) / row["mtbf_hours"] if "mtbf_hours" in row else 0
        return self.exceptions.get((part, site), {}).get("demands_per_day", usual)

    def for_parent(self, part, site):
        parent = self.parts[part].get("parent")
        return self.demand(parent, site) * self.terms(parent, site)[0] * self.parts[part]["share"] if parent else 0

    def _demand(self, part, site):
        from_below = sum(self.demand(part, each) * (1 - self.terms(part, each)[0]) for each in self.below[site])
        return self.own(part, site) + from_below + self.for_parent(part, site)

    def tempo(self, start, end):
        """The integral of the phases' factor."""
        total, factor = end - start, 1
        for phase in self.inputs.get("phases", []):
            total += (phase["factor"] - factor) * max(end - max(start, phase["from_day"]), 0)
            factor = phase["factor"]
        return total

    def _pipeline(self, part, site, day):
        """Its distribution."""
        (repaired, repair_days, ship_days), demand = self.terms(part, site), self.demand(part, site)
        row, is_war = self.sites[site], "days" in self.inputs
        is_cut_off = is_war and row.get("cut_off_from", math.inf) <= day <= row.get("cut_off_to", math.inf)
        begun, shipped = day - repair_days, (row["cut_off_from"] if is_cut_off else day) - ship_days
        mean = variance = demand * (repaired * self.tempo(begun, day) + (1 - repaired) * self.tempo(shipped, day))
        waits = [(each, site, begun, self.for_parent(each, site)) for each in self.sub_parts[part]]
        waits += [(part, row["parent"], shipped, demand * (1 - repaired))] if "parent" in row else []
        for other, where, when, flow in waits:
            if flow:
                share = flow / self.demand(other, where)
                short, spread = self.shortage(other, where, when if is_war else 0)
                mean, variance = mean + share * short, variance + share * (1 - share) * short + share**2 * spread
        return chances(mean, mean if self.inputs.get("method") == "metric" else variance)

    def shortage(self, part, site, day):
        return backorder_moments(self.pipeline(part, site, day), self.stock.get((part, site), 0))

    def owed(self, part, site, day=0):
        own = self.own(part, site)
        return self.shortage(part, site, day)[0] * own / self.demand(part, site) if own else 0

    def backorders(self, day=0):
        return sum(self.owed(part, site, day) for part in self.assemblies for site in self.sites)

    def site_availability(self, site, day=0):
        platforms = self.sites[site]["platforms"]
        fitted = {part: self.parts[part].get("quantity", 1) for part in self.assemblies}
        if not self.inputs.get("cannibalize"):
            return math.prod(
                max(0, 1 - self.owed(part, site, day) / (platforms * z)) ** z for part, z in fitted.items()
            )
        return (
            sum(
                math.prod(
                    sum(self.pipeline(part, site, day)[: self.stock.get((part, site), 0) + down * z + 1])
                    for part, z in fitted.items()
                )
                for down in range(platforms)
            )
            / platforms
        )

    def availability(self, day=0):
        fleets = {site: row["platforms"] for site, row in self.sites.items() if row.get("platforms")}
        return sum(size * self.site_availability(site, day) for site, size in fleets.items()) / sum(fleets.values())

    def least_backorders(self, part, most):
        """For a depot and its bases, by Sherbrooke's method: each depot stock, then marginal analysis at the bases.

        Returns the least backorders of a part that has no sub-parts, for each number of spares up to `most`.
        """
        (depot,) = (name for name, row in self.sites.items() if "parent" not in row)
        least = [math.inf] * (most + 1)
        for at_depot in range(most + 1):
            self.restock({(part, depot): at_depot})
            left, gains = 0, []
            for base in self.below[depot]:
                above = 1
                left += self.owed(part, base)
                gains += [above := above - chance for chance in self.pipeline(part, base, 0)]
            for spares, gain in enumerate([0, *sorted(gains, reverse=True)][: most + 1 - at_depot], start=at_depot):
                left -= gain
                least[spares] = min(least[spares], left)
        return least
