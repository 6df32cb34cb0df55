"""Factors, exact numbers and components."""

import pickle
from fractions import Fraction

import pytest
import sympy
from sympy.abc import x, y, z

import rankdrop


def test_factors_and_rational_points() -> None:
    equations = [(2 * x - 1) ** 2 * (x**2 - 2), y - x**2]
    assert [part.multiplicities for part in rankdrop.solve(equations).factors()] == [{2: (-1, 2)}, {1: (-2, 0, 1)}]
    (point,) = rankdrop.rational_points(equations)
    assert (point[y], point.multiplicity) == (Fraction(1, 4), 2)
    binary = rankdrop.rational_points([x**2 + x, y**2 + y, x * y], characteristic=2)
    assert [tuple(it) for it in binary] == [(0, 0), (0, 1), (1, 0)]


def test_exact_numbers() -> None:
    solution = rankdrop.solve([x**4 - 2, y - x**2])
    assert repr(solution.exact_points(real=True)[0]) == "(x = root of degree 4 near -1.189207115, y = sqrt(2))"
    assert [it.to_sympy() for it in solution.exact_values(y + 1)[1:3]] == [1 + sympy.sqrt(2), 1 - sympy.sqrt(2)]
    for number in rankdrop.solve([x**5 - 16 * x - 32]).exact_values(x):
        assert abs(complex(number.to_sympy().n(5)) - complex(number)) < 1e-3


def test_values_of_an_objective() -> None:
    circle = [x**2 + y**2 - 1]
    assert rankdrop.solve(circle, objective=x + y).critical_values() == (-2, 0, 1)
    assert rankdrop.maximize(x + y, circle).exact_value().to_sympy() == sympy.sqrt(2)


def test_components() -> None:
    found = pickle.loads(pickle.dumps(rankdrop.components([z**2 * (x * y - z)])))
    assert [(it.dimension, it.degree, it.multiplicity) for it in found] == [(2, 1, 2), (2, 2, 1)]
    assert found.containing({z: 1, x: Fraction(1, 2), y: 2}) == [found[1]] and len(found.containing([0, 5, 0])) == 2
    for point in found[1].witness.to_sympy():
        assert all((a * point[x] + b * point[y] + c * point[z] + d).expand() == 0 for a, b, c, d in found[1].slice)
    assert rankdrop.dimension_and_degree([x * y, x * z]) == (2, 1)
    assert rankdrop.dimension_and_degree([x, x - 1]) == (-1, 0)
    with pytest.raises(rankdrop.InputError, match="components"):
        rankdrop.solve([x * y])
