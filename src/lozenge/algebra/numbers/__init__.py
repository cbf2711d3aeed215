"""Exact numbers: whole, factored, or inside a ball."""
