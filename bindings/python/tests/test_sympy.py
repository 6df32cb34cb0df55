import pickle

import numpy
import pytest
import sympy
from sympy import Eq, Matrix, Ne, Poly, Rational, sqrt
from sympy.abc import x, y
from sympy.polys.agca.extensions import FiniteExtension

import rankdrop


def test_expressions_relations_and_matrices():
    expected = rankdrop.solve(["x^2 + y^2 = 5", "y = 2x"])
    for given in (
        [x**2 + y**2 - 5, 2 * x - y],
        {Eq(x**2 + y**2, 5), Eq(y / x, 2), Ne(x, 3)},
        Matrix([x**2 + y**2 - 5, x - 0.5 * y]),
        [Poly(x**2 + y**2 - 5), "y = 2x"],
        sympy.groebner([x**2 + y**2 - 5, 2 * x - y], x, y),
        Matrix([[1, 0, 0], [0, x**2 + y**2 - 5, 2 * x - y]]),
        numpy.array([[1, 0, 0], [0, x**2 + y**2 - 5, 2 * x - y]]),
        (sympy.ring("x, y", sympy.QQ)[0](f) for f in (x**2 + y**2 - 5, 2 * x - y)),
    ):
        solution = rankdrop.solve(given)
        assert (solution.w, solution.v) == (expected.w, expected.v)
    best = rankdrop.minimize((x - 3) ** 2 + y**2, (x >= 0) & (x + y <= 1))
    assert best.to_list() == [[2, -1]] and best[0][y].low == -1


def test_coordinates_are_exact():
    half = sqrt(2) / 2
    solution = rankdrop.solve([x**2 + y**2 - 1, x - y, x > 0])
    assert solution.to_sympy() == [{x: -half, y: -half}, {x: half, y: half}]
    assert pickle.loads(pickle.dumps(solution)).to_sympy(real=True) == [{x: half, y: half}]
    assert rankdrop.solve([x * y - 1, x]).to_sympy() == []
    for equations in (
        [(x**3 - 16) * (2 * x - 1) * (x**2 + 4), y - x**2],
        [x**3 - y - 5, y**3 - 7 * x * y + 1],
    ):
        points = rankdrop.solve(equations).to_sympy()
        assert len({complex(point[x]) for point in points}) == len(rankdrop.points(equations)) > 5
        for point in points:
            numbers = {key: complex(value) for key, value in point.items()}
            assert not any(value.has(sympy.Float) for value in point.values())
            assert all(abs(complex(f.subs(numbers))) < 1e-9 for f in equations)


def test_arrays():
    solution = rankdrop.solve([x**3 - 8, y - 1])
    assert numpy.asarray(solution.real_points()).tolist() == [[2, 1]]
    assert solution.to_numpy().shape == (3, 2) and numpy.allclose(solution.to_numpy()[:, 0] ** 3, 8)
    assert rankdrop.solve([x**2 + 1, y]).real_points().to_numpy().shape == (0, 2)


def test_the_field_and_the_order_of_a_polynomial_count():
    solution = rankdrop.solve([Poly(x**2 - 3, y, x, modulus=7), y - x])
    assert (solution.characteristic, solution.variables, solution.w) == (7, ("y", "x"), (4, 0, 1))
    many = sympy.symbols("x8:12")
    assert rankdrop.solve(many[::-1]).variables == ("x8", "x9", "x10", "x11")


def test_a_name_stays_a_name():
    odd, indexed = sympy.Symbol("x + 1"), sympy.IndexedBase("a")[1, 2]
    theta, unit = sympy.Symbol(r"\theta"), sympy.Symbol("I")
    solution = rankdrop.solve([odd - 5, indexed - 2, theta - 3, unit - Rational(1, 3)])
    assert solution.to_sympy() == [{odd: 5, indexed: 2, theta: 3, unit: Rational(1, 3)}]


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        ([x - 0.1], "the float -0.1"),
        ([x - 1 / 3], "may have been rounded"),
        ([x**2 == 1], "False is no polynomial"),
        ([x - sympy.pi], "pi is not algebraic"),
        ([x - sympy.root(-2, 3)], "complex in SymPy"),
        ([x + sympy.sin(x)], "is an angle"),
        ([(x > 0) | (x < -1), x], "is not algebraic"),
        ([x, sympy.Symbol("x", real=True)], "two different variables"),
        ([sympy.Dummy("x"), sympy.Dummy("x")], "two different variables"),
        ([sympy.ring("x, x", sympy.QQ)[1]], "two different variables"),
        ([Poly(x - 1, x, domain=FiniteExtension(Poly(y**2 - 2, modulus=5)))], "must be in Q or GF"),
        ([Poly(x - 1, x, domain=sympy.QQ.old_poly_ring(y) / [y**2])], "must be in Q or GF"),
        ([numpy.poly1d([1, -2]), x], "poly1d is not a polynomial"),
        ([Poly(x, modulus=5), Poly(y, modulus=7)], "cannot be combined"),
        ([Poly(x, modulus=6)], "prime"),
    ],
)
def test_what_is_not_exactly_over_the_field_is_refused(equations, cause):
    with pytest.raises(rankdrop.InputError, match=cause):
        rankdrop.solve(equations)


@pytest.mark.parametrize(
    ("symbol", "cause"),
    [(sympy.Symbol("A", commutative=False), "noncommutative"), (sympy.Symbol("x", real=True), "two different")],
)
def test_every_argument_is_checked(symbol, cause):
    for place, arguments in {
        "equation 2": {"equations": [x, sympy.Ne(symbol, 1)]},
        "matrix row 1, entry 1": {"matrix": [[symbol]]},
        "objective": {"objective": symbol},
        "nonzero 1": {"nonzero": [symbol]},
        "variable 1": {"variables": [symbol]},
    }.items():
        with pytest.raises(rankdrop.InputError, match=f"{place}: .*{cause}"):
            rankdrop.Problem(**{"equations": [x], **arguments})


def test_rational_coefficients_count_in_any_field_of_numbers():
    for domain in ("RR", "CC", "ZZ_I", "QQ_I", "EX", sympy.QQ.algebraic_field(sqrt(2))):
        assert rankdrop.solve([Poly(x**2 - 2, x, domain=domain)]).w == (-2, 0, 1)


def test_listed_variables_are_variables():
    _, a, b = sympy.ring("a, b", sympy.QQ)
    assert rankdrop.solve([a - 1, b - 2], [b, a]).variables == ("b", "a")
    with pytest.raises(rankdrop.InputError, match="variable 1: 2.x is no variable"):
        rankdrop.solve(["y"], [2 * x])
