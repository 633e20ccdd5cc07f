"""Combat active replacement factors, after Lindsay (1985) and Song (1985)."""
