from tests.cancel.waits import near_limits


@near_limits("equipment-list")
def many_items():
    return {
        "items": [{"item": f"Item {row}", "quantity": 10 + row % 90, "mttl": 20 + row % 400} for row in range(100_000)]
    }
