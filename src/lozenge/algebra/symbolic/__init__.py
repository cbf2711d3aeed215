"""Formulas and polynomials, with letters in them."""
