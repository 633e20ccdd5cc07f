"""The study: its scenarios, its file format, and saving it safely."""
