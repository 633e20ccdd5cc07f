"""Lanchester battles between two forces, after Taylor (1982)."""
