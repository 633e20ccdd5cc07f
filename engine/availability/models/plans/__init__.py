"""The search for a spares plan. A plan is an array that holds the number of spares to add of each type."""
