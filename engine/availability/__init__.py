"""A fleet, its spare modules and its repair shop, after Silveira (1990)."""
