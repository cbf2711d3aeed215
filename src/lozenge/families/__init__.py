"""The geometry of a family, for all values of its parameters at once."""
