"""The kinds of design: from parameters to dimensions, checks and a model."""
