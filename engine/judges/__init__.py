"""Judges: from experts' rankings to a scale, and from two anchors to chances of loss."""
