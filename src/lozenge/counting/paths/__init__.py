"""Lozenge tilings as families of non-intersecting lattice paths."""
