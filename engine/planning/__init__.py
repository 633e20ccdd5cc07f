"""Spares, stock, repair, replacement, patrol and menus, after seven models of 1982."""
