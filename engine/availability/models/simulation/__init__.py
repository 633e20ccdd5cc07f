"""The Monte Carlo simulation of a fleet. The model is in `replications` and `priorities`; its speed is `vectorized`."""
