"""Exact algebraic numbers, and their forms in SymPy and in Sage."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ._native import Handle, call, constant
from ._numbers import fraction, integer

Coefficients = tuple[int, ...]


@dataclass(frozen=True, repr=False)
class AlgebraicNumber:
    """The only root of `minimal_polynomial` within `radius` of `center`. Up to degree 2 it prints as a formula."""

    minimal_polynomial: Coefficients
    """Irreducible, with the lowest degree first."""
    index: int
    """Among the roots. The real ones come first, in increasing order."""
    center: tuple[Fraction, Fraction]
    """The real and the imaginary part."""
    radius: Fraction
    _text: str = field(compare=False)

    @property
    def degree(self) -> int:
        return len(self.minimal_polynomial) - 1

    @property
    def is_real(self) -> bool:
        return not self.center[1]

    def __complex__(self) -> complex:
        return complex(*map(float, self.center))

    def __float__(self) -> float:
        if not self.is_real:
            raise TypeError(f"{self} is not real")
        return float(self.center[0])

    def __repr__(self) -> str:
        return self._text

    def to_sympy(self) -> Any:
        """A rational number, a radical or a `CRootOf`."""
        import sympy

        if self.degree == 1:
            return sympy.Rational(self.center[0])
        if self.degree == 2:
            c, b, a = map(sympy.Integer, self.minimal_polynomial)
            is_lower = self.index == 0 if self.is_real else self.center[1] < 0
            return -b / (2 * a) + sympy.sqrt(b * b - 4 * a * c) / (-2 * a if is_lower else 2 * a)
        if self.is_real:
            return _sympy_root(self.minimal_polynomial, self.index)
        # SymPy numbers the other roots in its own way. As the tolerance shrinks, all but this one drop out.
        candidates, tolerance = list(range(self.degree)), (abs(self.center[0]) + abs(self.center[1])) / 4
        while len(candidates) > 1:
            candidates = [k for k in candidates if self._may_be(_sympy_root(self.minimal_polynomial, k), tolerance)]
            tolerance /= 4
        return _sympy_root(self.minimal_polynomial, candidates[0])

    def _may_be(self, root: Any, tolerance: Fraction) -> bool:
        import sympy

        # SymPy may write a root as a multiple of another polynomial's.
        scale, root = root.as_coeff_Mul()
        step = sympy.Rational(tolerance) / abs(scale)
        parts = (scale * root.eval_rational(step, step)).as_real_imag()
        square = sum((Fraction(int(x.p), int(x.q)) - own) ** 2 for x, own in zip(parts, self.center, strict=True))
        return bool(square <= (self.radius + 2 * tolerance) ** 2)

    def to_sage(self) -> Any:
        """An element of `AA` if it is real, and else of `QQbar`."""
        from sage.rings.complex_interval_field import ComplexIntervalField
        from sage.rings.qqbar import AA, QQbar
        from sage.rings.rational_field import QQ
        from sage.rings.real_mpfi import RealIntervalField

        if self.degree == 1:
            return AA(QQ(self.center[0]))
        bits = int(max(map(abs, self.center)) / self.radius).bit_length() + 64
        real, imaginary = (RealIntervalField(bits)(QQ(x - self.radius), QQ(x + self.radius)) for x in self.center)
        polynomial = QQ["t"](list(self.minimal_polynomial))
        if self.is_real:
            return AA.polynomial_root(polynomial, real)
        return QQbar.polynomial_root(polynomial, ComplexIntervalField(bits)(real, imaginary))


@lru_cache(maxsize=1024)
def _sympy_root(polynomial: Coefficients, index: int) -> Any:
    import sympy

    return sympy.CRootOf(sympy.Poly(polynomial[::-1], sympy.Symbol("t")), index)


def coefficients(polynomial: Handle) -> Coefficients:
    powers = range(call("polynomial_degree", polynomial) + 1)
    return tuple(integer(call("polynomial_coefficients_at", polynomial, power)) for power in powers)


def rows(numbers: Handle) -> list[tuple[AlgebraicNumber, ...]]:
    count = call("numbers_polynomial_count", numbers)
    polynomials = [coefficients(call("numbers_polynomial", numbers, k)) for k in range(count)]

    def number(*place: int) -> AlgebraicNumber:
        real, imaginary = (
            call("numbers_center", numbers, *place, constant("PART", it)) for it in ("real", "imaginary")
        )
        return AlgebraicNumber(
            polynomials[call("numbers_polynomial_index", numbers, *place)],
            call("numbers_root_index", numbers, *place),
            (fraction(real), fraction(imaginary)),
            fraction(call("numbers_radius", numbers, *place)),
            call("numbers_text", numbers, *place),
        )

    columns = range(call("numbers_column_count", numbers))
    return [tuple(number(i, j) for j in columns) for i in range(call("numbers_point_count", numbers))]


def over_prime_field(w: Coefficients, v: Sequence[Coefficients], characteristic: int) -> list[list[Any]]:
    """The points of a parametrization in Sage's algebraic closure of GF(p)."""
    from sage.rings.finite_rings.finite_field_constructor import GF

    base = GF(characteristic)
    eliminant, *numerators = (base["t"](list(polynomial)) for polynomial in (w, *v))
    roots = eliminant.roots(base.algebraic_closure(), multiplicities=False)
    return [[it(t) / eliminant.derivative()(t) for it in numerators] for t in roots]
