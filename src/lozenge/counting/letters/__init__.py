"""The count of a region whose weights have letters, as a polynomial in them."""
