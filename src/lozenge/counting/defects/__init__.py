"""A hexagon with few defects, counted from the whole hexagon."""
