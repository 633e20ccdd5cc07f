"""The mathematics of combat losses and of the stock that replaces them, on arrays and numbers."""
