"""The mathematics of the planning analyses, on arrays and numbers."""
