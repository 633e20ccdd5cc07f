"""How the network is judged and searched, for the report."""

from engine.availability.wording import SHERBROOKE
from engine.core.report import Method

METHOD = Method(
    "Each part at each site has a pipeline: those in repair, on their way, or waiting for a supplier or a sub-part. "
    "VARI-METRIC takes it to be negative binomial, with a mean and a variance that include those waits. Backorders "
    "are the pipeline less the stock. In a war the pipelines follow the demand of the days before, as in RAND's "
    "Dyna-METRIC. "
    "A search finds each assembly's efficient stocks, with its sub-parts and over all sites, and merges them by gain "
    "for money. It then improves the plan for the budget or the target. The rule of thumb gets the same money: it "
    "raises every part at every site to one fill rate, and spends the rest on the busiest. The check by simulation "
    "follows every failure, repair and shipment, and uses none of the formulas.",
    [
        "Failures are Poisson. Every platform runs its hours whether or not it is up, which overstates the failures "
        "of a fleet with many down.",
        "Availability counts only platforms that lack a part, and is a mean: on a given day fewer may be up.",
        "Repair never waits for a crew, and times are fixed. Send a site to Availability to see a shop that queues.",
        "A site orders one for each that it uses, only from its own supplier. Demands are met in turn.",
        "A stock includes the spares that are in repair or on their way. Those added are in place before day 0.",
        "A repair needs at most one sub-part, and a sub-part belongs to one parent.",
        "A war starts from the long run of peace. A site that is cut off still repairs, and still sends broken parts "
        "back. All that was held up arrives when the cut-off ends.",
        "Cannibalization is free and at once, within one site, and only of parts on the platform.",
        "The plan is the best that the search found. One that is a little better may exist.",
    ],
    [
        "C. C. Sherbrooke (1986), VARI-METRIC: improved approximations for multi-indenture, multi-echelon "
        "availability models, Operations Research 34(2).",
        SHERBROOKE,
    ],
)
