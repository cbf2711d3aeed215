"""Regions with letters in their lengths."""
