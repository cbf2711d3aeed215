"""Counting by the engine for graphs."""
