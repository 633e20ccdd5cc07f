"""What leaves the program: files and the clipboard."""
