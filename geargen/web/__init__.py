"""The designer that `geargen serve` shows."""
