"""What the readers share: decoding, fields, literals and rows of numbers."""
