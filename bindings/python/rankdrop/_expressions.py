"""From the caller's polynomials to the library's text. SymPy and Sage are known by their objects alone."""

import numbers
import operator
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._native import InputError, call
from ._numbers import exact_float, fraction_text

_FUNCTIONS = ("Abs", "sin", "cos", "tan", "log")
# SymPy's domains of complex numbers, expressions and GF(p). In these `as_expr` loses nothing but the modulus.
_DOMAINS = ("ZZ", "QQ", "RR", "CC", "ZZ_I", "QQ_I", "AlgebraicField", "EX", "EXRAW", "FiniteField")


def is_from(package: str, value: object) -> bool:
    return any(kind.__module__.partition(".")[0] == package for kind in type(value).__mro__)


def natural_key(name: str) -> list[tuple[str, int]]:
    """Runs of digits compare as numbers, so that x2 precedes x10."""
    return [(letters, int(digits or -1)) for letters, digits in re.findall(r"(\D*)(\d*)", name)]


class Writer:
    """Writes expressions as text, and collects their variables and their field."""

    def __init__(self, decimals: bool = False) -> None:
        self._decimals = decimals
        self.symbols: dict[str, Any] = {}
        """The caller's variables, by their names in the library."""
        self._in_sympy: dict[str, Any] = {}
        """SymPy alone has different variables of one name. Sage matches those of two rings by name."""
        self.ring: list[str] | None = None
        """The variables of the polynomials' ring, if they have one."""
        self.coefficients: set[str] = set()
        """The symbols of the ring of their coefficients."""
        self.used: set[str] = set()
        """The symbols that the texts hold."""
        self.characteristic = 0
        self.has_strings = False

    def name(self, symbol: object) -> str:
        """A name that the library does not take is changed, so that it cannot be read as an expression."""
        name = str(symbol)
        if getattr(symbol, "is_commutative", None) is False:
            raise InputError(f"the variable {name} is noncommutative")
        try:
            call("program_variable", call("program_new"), name)
        except InputError:
            if isinstance(symbol, str):
                raise
            name = re.sub(r"^(?=\d|$)", "_", re.sub(r"\W+", "_", name.lstrip("\\"), flags=re.ASCII))
        known = self.symbols.setdefault(name, symbol)
        if isinstance(known, str):
            self.symbols[name] = known = symbol
        is_namesake = is_from("sympy", symbol) and self._in_sympy.setdefault(name, symbol) != symbol
        if is_namesake or str(known) != str(symbol):
            raise InputError(f"two different variables have the name {name}")
        return name

    def variable(self, value: Any) -> str:
        """The name of an item in a list of variables. An object must be one that an equation could hold."""
        if not is_from("sympy", value) and not is_from("sage", value):
            return self.name(value)
        alone = Writer()
        alone.text(value)
        for symbol in alone.symbols.values():
            if str(symbol) == str(value):
                return self.name(value if is_from("sage", value) else symbol)
        raise InputError(f"{value} is no variable")

    def text(self, value: Any) -> str:
        if isinstance(value, str):
            self.has_strings = True
            return value
        if type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse"):
            raise InputError(
                f"{value} is no polynomial; == compares at once, so write lhs - rhs, sympy.Eq(lhs, rhs) or a string"
            )
        if is_from("sympy", value):
            return self._sympy(value)
        if is_from("sage", value):
            return self._sage(value)
        return self._number(value)

    def over(self, characteristic: int) -> None:
        """Polynomials over Q combine with those over GF(p), and are then reduced modulo p."""
        if characteristic and self.characteristic not in (0, characteristic):
            raise InputError(f"GF({self.characteristic}) and GF({characteristic}) cannot be combined")
        self.characteristic = characteristic or self.characteristic

    def _in_ring(self, generators: Any) -> list[str]:
        names = [self.name(generator) for generator in generators]
        if len(set(names)) < len(names):
            raise InputError(f"two different variables have the name {max(names, key=names.count)}")
        self.ring = list(dict.fromkeys((self.ring or []) + names))
        return names

    def _number(self, value: Any) -> str:
        if isinstance(value, numbers.Integral):
            return fraction_text(Fraction(operator.index(value)))
        if not hasattr(value, "as_integer_ratio"):
            raise InputError(f"a {type(value).__name__} is not a polynomial over Q or GF(p) that rankdrop knows")
        try:
            ratio = Fraction(*map(int, value.as_integer_ratio()))
        except (OverflowError, ValueError):
            raise InputError(f"{value} is not a finite number") from None
        is_exact = isinstance(value, numbers.Rational | Decimal)
        return fraction_text(ratio if is_exact else self._float(value, ratio))

    def _float(self, value: Any, binary: Fraction) -> Fraction:
        return Fraction(Decimal(str(value))) if self._decimals else exact_float(value, binary)

    def _sympy(self, value: Any) -> str:
        sympy = sys.modules["sympy"]
        if hasattr(value, "ring") and hasattr(value, "as_expr"):
            return self._sympy_in_ring(value, value.ring.symbols, value.ring.domain)
        if isinstance(value, sympy.Poly):
            return self._sympy_in_ring(value, value.gens, value.domain)
        if isinstance(value, sympy.Rel):
            return f"{self._sympy(value.lhs)} {value.rel_op} {self._sympy(value.rhs)}"
        if isinstance(value, sympy.Symbol | sympy.Indexed):
            self.used.add(name := self.name(value))
            return name
        if isinstance(value, sympy.Rational):
            return fraction_text(Fraction(int(value.p), int(value.q)))
        if isinstance(value, sympy.Float):
            ratio = sympy.Rational(value)
            return fraction_text(self._float(value, Fraction(int(ratio.p), int(ratio.q))))
        if isinstance(value, sympy.Add | sympy.Mul):
            return f"({(' + ' if value.is_Add else '*').join(map(self._sympy, value.args))})"
        if isinstance(value, sympy.Pow) and value.exp.is_Rational:
            if value.base.is_number and value.base.is_negative and value.exp.q % 2 == 1:
                raise InputError(f"{value} is complex in SymPy, and real here; write it with real_root or with I")
            return f"({self._sympy(value.base)})^({self._sympy(value.exp)})"
        if value is sympy.I:
            return "sqrt(-1)"
        if any(type(value) is getattr(sympy, name) for name in _FUNCTIONS):
            return f"{type(value).__name__}({self._sympy(value.args[0])})"
        raise InputError(f"{value} is not algebraic; write a rational number or a symbol in its place")

    def _sympy_in_ring(self, value: Any, generators: Any, domain: Any) -> str:
        if not all(generator.is_symbol for generator in generators):
            raise InputError(f"a polynomial in {generators} has a generator that is no symbol; pass its as_expr()")
        while getattr(domain, "is_PolynomialRing", False) or getattr(domain, "is_FractionField", False):
            self.coefficients.update(self.name(it) for it in domain.symbols if it.is_symbol)
            domain = domain.domain
        if not any(getattr(domain, f"is_{kind}", False) for kind in _DOMAINS):
            raise InputError(f"the coefficients must be in Q or GF(p), not in {domain}")
        self.over(int(domain.characteristic()) if domain.is_FiniteField else 0)
        self._in_ring(generators)
        return self._sympy(value.as_expr())

    def _sage(self, value: Any, is_coefficient: bool = False) -> str:
        ring = value.parent() if hasattr(value, "parent") else None
        kind = type(ring).__name__
        if kind.startswith("SymbolicRing"):
            return self._sympy(value._sympy_())
        if kind.startswith("FractionField"):
            return f"{self._sage(value.numerator(), is_coefficient)}/{self._sage(value.denominator(), is_coefficient)}"
        if ring is None or not re.match(r"M?PolynomialRing_|LaurentPolynomialRing_", kind):
            return self._sage_number(value)
        names = [self.name(it) for it in ring.gens()] if is_coefficient else self._in_ring(ring.gens())
        if is_coefficient and set(names) & set(self.ring or []):
            raise InputError(f"two different variables have the name {min(set(names) & set(self.ring or []))}")
        self.coefficients.update(names * is_coefficient)
        terms = [self._sage(ring.base_ring().zero(), is_coefficient=True)]
        for exponents, coefficient in value.dict().items():
            pairs = zip(names, [exponents] if isinstance(exponents, numbers.Integral) else exponents, strict=True)
            powers = {x: k for x, k in pairs if k}
            self.used.update(powers)
            factors = [self._sage(coefficient, is_coefficient=True), *(f"{x}^({k})" for x, k in powers.items())]
            terms.append("*".join(factors))
        if kind.startswith("Laurent"):
            # This ring has no point where a variable vanishes, and neither has a quotient by it.
            terms += [f"0/{x}" for x in names]
            self.used.update(names)
        return f"({' + '.join(terms)})"

    def _sage_number(self, value: Any) -> str:
        ring = value.parent() if hasattr(value, "parent") else type(value).__name__
        if re.fullmatch(r"Finite Field of size \d+|Ring of integers modulo \d+", str(ring)):
            self.over(int(value.parent().characteristic()))
            return self._number(int(value))
        if re.fullmatch(r"Integer Ring|Rational Field|Real Double Field|Real Field with .*", str(ring)):
            return self._number(value)
        raise InputError(f"the coefficients must be in Q or GF(p), not in {ring}")


def rows_of(value: Any) -> list[list[Any]] | None:
    """The rows of a matrix of SymPy, Sage or NumPy, or of a list of lists; `None` for anything else."""
    if is_from("sage", value) and hasattr(value, "nrows"):
        return [list(row) for row in value.rows()]
    rows = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(rows, list | tuple) and rows and all(isinstance(row, list | tuple) for row in rows):
        return [list(row) for row in rows]
    return None


def items_of(value: Any) -> list[Any]:
    """The members of a list, of an ideal or of a conjunction; or else the one item."""
    if value is None:
        return []
    if is_from("sage", value):
        if "Ideal" in type(value).__name__:
            return list(value.gens())
        # An element of a polynomial ring or an algebra can be iterated too, over its terms.
        is_list = isinstance(value, list) or any(kind.__name__ == "FreeModuleElement" for kind in type(value).__mro__)
    elif is_from("sympy", value):
        if type(value).__name__ in ("And", "GroebnerBasis"):
            return list(getattr(value, "polys", value.args))
        is_list = hasattr(value, "tolist") or type(value).__name__ in ("Tuple", "FiniteSet")
    else:
        # What can be called is a polynomial, such as NumPy's, and would give its coefficients.
        is_list = hasattr(value, "__iter__") and not callable(value) and not isinstance(value, str | bytes | dict)
    return [item for member in value for item in items_of(member)] if is_list else [value]
