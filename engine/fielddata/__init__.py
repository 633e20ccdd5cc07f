"""Field data: testing the assumptions of the other families against real records."""
