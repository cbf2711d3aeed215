"""Sets of parameter values, and the questions about them that a solver decides."""
