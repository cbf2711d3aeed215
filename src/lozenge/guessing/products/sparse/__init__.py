"""The sparse search: a few factors picked from very many, in floating point."""
