"""Files of graphs: a module for each format."""
