"""The lattice of triangles, whose tiles are lozenges."""
