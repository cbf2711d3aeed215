"""The algorithms that find, count and draw the matchings of a graph."""
