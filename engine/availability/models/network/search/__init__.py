"""The search for the best spares to add.

Availability is no sum over the parts, so `loss` stands a sum in for it. `efficient_points` then finds each family's
best stocks for many prices of money, and `marginal_analysis` merges them into the `curve`. A `plan` for one budget or
target starts from that curve, and each `refinement` improves it by `descent`, `neighbours` and a `knapsack`.
"""
