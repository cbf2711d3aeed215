"""Any entries of the inverse Kasteleyn matrix of hexagon(a,b,c), exactly, with no elimination.

The matrix K has a 1 for each up triangle and down triangle that are neighbours. Number a triangle
within its row y as i = (x + y) // 2. Solving K X = (1 at u) from the top row down is Pascal's rule,
up to signs. So with T = b + c rows, the entry of the inverse for down d and up u is

    (-1)^(y_d + y_u) (P A^-1 Q - C(y_u - 1 - y_d, i_u - i_d)),

where P[k] = C(T - 1 - y_d, b + k - i_d), Q[j] = C(y_u, i_u - j), and A[j, k] = C(T, b + k - j) is
the a by a matrix of paths. That is the Toeplitz matrix of (1 + t)^b (1 + 1/t)^c, and by the formula
of Duduchava and Roch

    A^-1 = M_b U M_T^-1 L M_c / C(T, b).

Here M_s is diagonal with entries C(s + j, j), L divides a series by (1 + t)^b, and the transpose of
U divides by (1 + t)^c. So each triangle costs one product of polynomials.
"""

from functools import cached_property

from flint import fmpz, fmpz_mat, fmpz_poly

from lozenge.algebra.arrays import Array
from lozenge.base.limits import Cost
from lozenge.lattice.coordinates import unpack


def _binomial(n: int, k: int) -> fmpz:
    return fmpz.bin_uiui(n, k) if 0 <= k <= n else fmpz(0)


def _binomials(n: int, first: int, number: int) -> list[fmpz]:
    """C(n, first), C(n, first + 1), and so on."""
    found = [_binomial(n, first)]
    for k in range(first + 1, first + number):
        found.append(found[-1] * (n - k + 1) // k if k > 0 else fmpz(k == 0))
    return found


def _rising(s: int, number: int) -> list[fmpz]:
    """C(s + j, j) for j = 0, 1, ..."""
    found = [fmpz(1)]
    for j in range(1, number):
        found.append(found[-1] * (s + j) // j)
    return found


def _places(keys: Array) -> list[tuple[int, int]]:
    x, y = unpack(keys)
    return list(zip(y.tolist(), ((x + y) // 2).tolist(), strict=True))


class HexagonInverse:
    """The hexagon starts at (0, 0), and has no side 0."""

    def __init__(self, a: int, b: int, c: int) -> None:
        self.a, self.b, self.c, self.height = a, b, c, b + c

    @property
    def bits(self) -> float:
        """About how long the numbers in `factors` are."""
        return 1.0 * self.height + 2.5 * self.a

    def cost(self, triangles: int) -> Cost:
        """Of `factors`, for this many up and down triangles in all."""
        length = self.a * self.bits
        return Cost(
            2e-4 + triangles * (2e-6 * self.a + 1e-8 * length), (40 + triangles) * length / 4
        )

    @cached_property
    def _middle(self) -> tuple[list[fmpz], fmpz]:
        """M_T^-1 / C(T, b), as whole numbers over one denominator."""
        diagonal = _rising(self.height, self.a)
        common = fmpz(1)
        for entry in diagonal:
            common = common.lcm(entry)
        return [common // entry for entry in diagonal], common * _binomial(self.height, self.b)

    def _divided(self, vectors: list[list[fmpz]], scale: int, power: int) -> list[list[fmpz]]:
        """Each times M_scale, and then over (1 + t)^power."""
        diagonal = _rising(scale, self.a)
        series = fmpz_poly([-n if j % 2 else n for j, n in enumerate(_rising(power - 1, self.a))])
        found = []
        for vector in vectors:
            scaled = fmpz_poly([n * m for n, m in zip(vector, diagonal, strict=True)])
            entries = scaled.mul_low(series, self.a).coeffs()
            found.append(entries + [fmpz(0)] * (self.a - len(entries)))
        return found

    def factors(self, downs: Array, ups: Array) -> tuple[fmpz_mat, fmpz_mat, fmpz_mat, fmpz]:
        """Whole X, Y, Z and n, such that the entries for these triangles are X Y / n - Z."""
        a, b, c = self.a, self.b, self.c
        middle, denominator = self._middle
        rows, columns = _places(downs), _places(ups)
        left = self._divided([_binomials(b + c - 1 - y, b - i, a) for y, i in rows], b, c)
        right = self._divided([_binomials(y, y - i, a) for y, i in columns], c, b)
        x = [
            n * m * (-1) ** y
            for (y, _), row in zip(rows, left, strict=True)
            for n, m in zip(row, middle, strict=True)
        ]
        y = [n * (-1) ** y for (y, _), column in zip(columns, right, strict=True) for n in column]
        z = [
            (-1) ** (yd + yu) * _binomial(yu - 1 - yd, iu - id)
            for yd, id in rows
            for yu, iu in columns
        ]
        return (
            fmpz_mat(len(rows), a, x),
            fmpz_mat(len(columns), a, y).transpose(),
            fmpz_mat(len(rows), len(columns), z),
            denominator,
        )
