"""The long sweep: `python -m tests.sweep`."""
