"""The name under which the page asks for the short notation of a region of squares."""

from lozenge.notation.shorthand import to_notation

cells_notation = to_notation
