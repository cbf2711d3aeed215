"""From each thing that can be drawn to its scene."""
