"""“Send to”: carrying the results of one family into the inputs of another. Only here do families meet."""
