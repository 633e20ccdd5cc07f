"""The layouts in which people keep rankings, read with `engine.tables`."""
