"""Life laws, and schedules of phases under them."""
