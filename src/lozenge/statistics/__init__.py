"""Probabilities, mean heights, and series by volume."""
