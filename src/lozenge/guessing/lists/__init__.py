"""Formulas for families with list parameters: products over the entries and their pairs."""
