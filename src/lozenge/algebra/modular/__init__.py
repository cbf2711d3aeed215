"""Exact work that is done modulo primes."""
