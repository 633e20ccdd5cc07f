"""Small pieces of Qt that the rest of the window is built from."""
