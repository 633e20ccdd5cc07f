"""The mathematics of Lanchester's equations, on arrays and numbers. Where there is a pair of anything, X is first."""
