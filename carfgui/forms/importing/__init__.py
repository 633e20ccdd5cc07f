"""The import preview, in which the analyst finishes what the reader could not work out."""
