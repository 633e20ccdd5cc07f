"""Distributions and searches that several families share, each written once."""
