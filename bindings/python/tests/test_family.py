"""Parameters, roots, I and angles."""

import pickle
from fractions import Fraction

import pytest
import sympy
from sympy import I, Poly, sqrt
from sympy.abc import a, b, c, t, x, y

import rankdrop


def test_other_symbols_are_parameters():
    equation = a * x**2 + b * x + c
    family = rankdrop.solve([equation], [x])
    assert (family.parameters, family.w, family.exceptional) == (("a", "b", "c"), ("c", "b", "a"), ("a", "4*a*c-b^2"))
    assert [sympy.simplify(equation.subs(point)) for point in family.to_sympy()] == [0, 0]
    assert family == rankdrop.solve([Poly(equation, x)]) == rankdrop.solve("a*x^2 + b*x + c", parameters="a, b, c")
    assert family.at({a: 2, b: 0}, c=Fraction(-1, 2)).real_points().to_list() == [[-0.5], [0.5]]
    with pytest.raises(rankdrop.InputError, match="exceptional"):
        family.at(a=1, b=2, c=1)
    assert rankdrop.solve(family.problem.at(a=1, b=2).at(c=1)).multiplicities == {2: (1, 1)}
    assert pickle.loads(pickle.dumps(family)).verify().verdict == "probable"


def test_a_cubic_has_a_parametrization_and_is_saved(tmp_path):
    family = rankdrop.solve([x**3 - a, y - x**2], [x, y])
    with pytest.raises(rankdrop.InputError, match="only 0 of the 3"):
        family.to_sympy()
    found = family.parametrization(t)
    assert (found.w, found.exceptional, found.coordinates[y].subs(a, t**3)) == (t**3 - a, [a], t**2)
    family.save(tmp_path / "family.json")
    assert rankdrop.Family.load(tmp_path / "family.json") == family


def test_roots_and_the_imaginary_unit():
    family = rankdrop.solve([(x - sqrt(2)) * (x - I), y - 2 ** sympy.Rational(1, 3)])
    assert len(family) == len(family.complex_points()) == 2
    assert family.real_points().to_list() == [pytest.approx([2**0.5, 2 ** (1 / 3)])]
    assert rankdrop.solve([sqrt(3) * x - 1]).to_sympy() == [{x: sqrt(3) / 3}]
    assert rankdrop.solve([sqrt(x + 2) - x]).real_points().to_list() == [[2, 2]]
    assert float(rankdrop.maximize(sympy.sin(t) + sympy.cos(t)).value) == pytest.approx(2**0.5)


def test_floats_are_decimals_on_request():
    assert rankdrop.solve([x - 0.1], decimals=True).w == (-1, 10)
    assert rankdrop.minimize(x**2 + 0.1, decimals=True).value.low == Fraction(1, 10)
