"""Spares across a supply network: VARI-METRIC, with the time-varying pipelines of Dyna-METRIC.

Read `supply`, `shelf`, `pipelines` and `vari_metric` in that order. They are the model, and the rest builds on them.
"""
