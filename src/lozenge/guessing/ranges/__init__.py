"""Where a formula in several parameters holds, and confirming it there."""
