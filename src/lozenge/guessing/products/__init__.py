"""Guessing a product in several parameters."""
