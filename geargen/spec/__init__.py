"""Parameters: their declarations, and reading and writing them as text."""
