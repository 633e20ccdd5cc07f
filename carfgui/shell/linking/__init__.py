"""What joins scenarios in the window: Send to, the links of fields, what-if runs, and the trace of a number."""
