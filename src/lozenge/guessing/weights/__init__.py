"""Guessing for a family with letters in its weights."""
