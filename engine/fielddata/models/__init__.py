"""The mathematics of the field-data analyses, on arrays and numbers."""
