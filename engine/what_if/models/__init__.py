"""The mathematics of what-if runs."""
