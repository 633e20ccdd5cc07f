"""Readiness as a regression on changes of policy and on activity, with ARIMA noise."""
