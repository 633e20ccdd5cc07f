"""The mathematics of a fleet and its repair shop: simulation, the diffusion approximation, and the choice of spares."""
