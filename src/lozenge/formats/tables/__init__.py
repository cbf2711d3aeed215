"""The formats of tables and sequences."""
