"""From the powers that a fit gives to a short and complete formula."""
