"""The window, the command line and the exports of CARF Workbench. Nothing here is a supported import."""
