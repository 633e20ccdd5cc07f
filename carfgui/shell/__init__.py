"""The main window, the open study, and the running of its scenarios."""
