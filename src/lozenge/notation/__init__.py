"""From text to regions, and back."""
