"""An event simulation of the network, which shares none of the formulas. `events` is the model."""
