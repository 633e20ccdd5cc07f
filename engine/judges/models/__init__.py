"""The mathematics of scaling judges' answers. Items and judges are known here only by their indices."""
