"""The shapes in which people keep lives and failures, read with `engine.tables`."""
