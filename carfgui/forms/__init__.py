"""Editors built from the declarations in an `Inputs` model."""
