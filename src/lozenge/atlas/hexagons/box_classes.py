"""The product formulas for the symmetry classes of plane partitions in an a x b x c box.

Each assumes a box with no side 0 that can have the symmetry. The symmetric and the cyclically
symmetric products are written so that 1 - q^n in place of each n counts by volume; the
totally symmetric one, and `symmetric_by_orbits`, then count by orbits of cubes.
"""

from lozenge.algebra.numbers.products import Product, box_product, one_to


def symmetric(a: int, _b: int, c: int) -> Product:
    """Over i: (c+2i-1)/(2i-1). Over i < j: 2(c+i+j-1) / 2(i+j-1)."""
    i = one_to(a)
    pairs = Product().rising(c + 2 * i, a - i).rising(2 * i, a - i, -1)
    return pairs.dilated(2).power(c + 2 * i - 1).power(2 * i - 1, -1)


def cyclically_symmetric(n: int, _b: int, _c: int) -> Product:
    """Over i: (3i-1)/(3i-2). Over i <= j: 3(n+i+j-1) / 3(2i+j-1)."""
    i = one_to(n)
    pairs = Product().rising(n + 2 * i - 1, n - i + 1).rising(3 * i - 1, n - i + 1, -1)
    return pairs.dilated(3).power(3 * i - 1).power(3 * i - 2, -1)


def totally_symmetric(n: int, _b: int, _c: int) -> Product:
    """Over i <= j: (n+i+j-1)/(i+2j-2)."""
    j = one_to(n)
    return Product().rising(n + j, j).rising(2 * j - 1, j, -1)


def self_complementary(a: int, b: int, c: int) -> Product:
    """Two boxes of half the size, in which one odd side is rounded up and the other down."""
    even, r, s = sorted((a, b, c), key=lambda side: side % 2)
    first = box_product(even // 2, (r + 1) // 2, s // 2)
    return box_product(even // 2, r // 2, (s + 1) // 2, into=first)


def transpose_complementary(a: int, _b: int, c: int) -> Product:
    """Binomial(c/2+a-1, a-1), and over i <= j <= a-2: (c+i+j+1)/(i+j+1)."""
    i = one_to(a - 2)
    p = Product().rising(c // 2 + 1, a - 1).factorial(a - 1, -1)
    return p.rising(c + 2 * i + 1, a - 1 - i).rising(2 * i + 1, a - 1 - i, -1)


def symmetric_self_complementary(a: int, _b: int, c: int) -> Product:
    return box_product(a // 2, (a + 1) // 2, c // 2)


def cyclically_symmetric_transpose_complementary(a: int, _b: int, _c: int) -> Product:
    """Over 0 <= i < a/2: (3i+1) (6i)! (2i)! / ((4i)! (4i+1)!)."""
    i = one_to(a // 2) - 1
    p = Product().power(3 * i + 1).factorial(6 * i).factorial(2 * i)
    return p.factorial(4 * i, -1).factorial(4 * i + 1, -1)


def totally_symmetric_self_complementary(a: int, _b: int, _c: int, power: int = 1) -> Product:
    """Over 0 <= i < n = a/2: (3i+1)! / (n+i)!, the number of alternating sign matrices."""
    i = one_to(a // 2) - 1
    return Product().factorial(3 * i + 1, power).factorial(a // 2 + i, -power)


def cyclically_symmetric_self_complementary(a: int, b: int, c: int) -> Product:
    return totally_symmetric_self_complementary(a, b, c, power=2)


def symmetric_by_orbits(a: int, _b: int, c: int) -> Product:
    """Over i <= j: (c+i+j-1)/(i+j-1)."""
    j = one_to(a)
    return Product().rising(c + j, j).rising(j, j, -1)
