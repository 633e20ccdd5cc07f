"""The program's name and version, stated once."""

PROGRAM = "CARF Workbench"
VERSION = "0.2.0"
