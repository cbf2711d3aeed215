"""The families of the paper."""
