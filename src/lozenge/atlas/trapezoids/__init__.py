"""Trapezoids with dents in the base."""
