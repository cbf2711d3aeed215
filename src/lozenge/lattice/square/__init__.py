"""The lattice of squares, whose tiles are dominoes."""
