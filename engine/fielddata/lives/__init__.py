"""Fitting life laws to lives that may be censored."""
