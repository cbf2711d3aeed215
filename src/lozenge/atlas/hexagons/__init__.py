"""Hexagons: whole, with a hole, or with a corner cut off."""
