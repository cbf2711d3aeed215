"""Guessing in one parameter."""
