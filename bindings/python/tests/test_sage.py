import pickle

import pytest
import sympy
from sage.all__sagemath_singular import (
    AA,
    GF,
    QQ,
    RR,
    ZZ,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    PowerSeriesRing,
    Qp,
    QQbar,
    Zmod,
    matrix,
    vector,
)

import rankdrop

R = PolynomialRing(QQ, "y, x")
y, x = R.gens()


def test_polynomials_ideals_and_matrices():
    circle, line = x**2 + y**2 - 5, x - y / 2
    expected = rankdrop.solve(["x^2 + y^2 = 5", "y = 2x"], "y x")
    for given in (
        [circle, line],
        R.ideal(circle, line),
        R.ideal(circle, line).gens(),
        vector([circle, line]),
        [circle, y / x - 2],
        [circle, line.change_ring(RR)],
        matrix([[1, 0, 0], [0, circle, line]]),
    ):
        solution = rankdrop.solve(given, threads=ZZ(1))
        assert (solution.variables, solution.w, solution.v) == (("y", "x"), expected.w, expected.v)
    t = PolynomialRing(ZZ, "t").gen()
    assert rankdrop.solve(t**3 - 2).w == (-2, 0, 0, 1)
    assert rankdrop.solve([["t", QQ(1) / 3], [1, 1]]).w == (-1, 3)
    assert float(rankdrop.minimize(x + y, [x**2 + y**2 - 2]).value) == -2


def test_what_sage_prints_can_be_pasted():
    ideal, square = R.ideal(x**2 - 2, y - x / 3), matrix([[x, -y, x**2 - QQ(1) / 2], [x + y, 1, -x * y]])
    assert rankdrop.solve(str(ideal)) == rankdrop.solve(ideal)
    assert rankdrop.solve(str(square)) == rankdrop.solve(square, [x, y])


def test_points_are_those_of_the_variety():
    ideal = R.ideal(x**3 - y - 1, y**2 - x - 2)
    solution = pickle.loads(pickle.dumps(rankdrop.solve(ideal)))
    for real, field in ((False, QQbar), (True, AA)):
        ours, theirs = solution.to_sage(real), ideal.variety(field)
        assert sorted((p[x], p[y]) for p in ours) == sorted((p[x], p[y]) for p in theirs)
        assert ours[0][x].parent() is field
    assert rankdrop.solve([x**2 - 2, y - 1, "x < 0"]).to_sage(real=True) == [{x: -AA(2).sqrt(), y: 1}]


def test_the_field_is_honoured():
    a, b = PolynomialRing(GF(7), "a, b").gens()
    solution = rankdrop.solve([a**2 + 1, b - 3 * a])
    assert solution.characteristic == 7
    assert [(p[a] ** 2, p[b] / p[a]) for p in solution.to_sage()] == [(-1, 3)] * 2
    with pytest.raises(rankdrop.InputError, match="GF.7."):
        rankdrop.solve([a, b], characteristic=0)


@pytest.mark.parametrize(
    ("coefficient", "cause"),
    [
        (RR(0.1), "the float"),
        (GF(9).gen(), "Finite Field in"),
        (Zmod(6)(1), "prime"),
        (QQbar(2).sqrt(), "Algebraic"),
    ],
)
def test_other_coefficients_are_refused(coefficient, cause):
    with pytest.raises(rankdrop.InputError, match=cause):
        rankdrop.solve([PolynomialRing(coefficient.parent(), "t").gen() - coefficient])


@pytest.mark.parametrize(
    "ring",
    [
        NumberField(QQ["t"]([-2, 0, 1]), "x"),
        NumberField(QQ["t"]([-2, 0, 1]), "x")["y"],
        R.quotient(x**2 - 2, names="y, x"),
        R.weyl_algebra(),
        Qp(5)["x"],
        PowerSeriesRing(QQ, "x"),
    ],
)
def test_other_rings_are_refused_in_every_argument(ring):
    for argument in ("equations", "matrix", "objective", "nonzero", "variables"):
        with pytest.raises(rankdrop.InputError, match=": the coefficients must be in Q or GF"):
            rankdrop.Problem(**{"equations": [x, y], argument: ring.gen(0)})


def test_the_variables_of_a_laurent_ring_do_not_vanish():
    a, b = LaurentPolynomialRing(QQ, "a, b").gens()
    assert rankdrop.solve([a**2 - a, b - 2 / a]).real_points().to_list() == [[1, 2]]
    assert rankdrop.solve([a**2 - a, b - 2]).real_points().to_list() == [[1, 2]]


def test_a_variable_of_sage_does_not_join_two_of_sympy():
    with pytest.raises(rankdrop.InputError, match="equation 3: two different variables"):
        rankdrop.solve([x - y, sympy.Symbol("x") - 1, sympy.Symbol("x", real=True) - 2])


def test_the_ring_of_the_coefficients_has_the_parameters():
    (a,) = QQ["a"].gens()
    x, y = QQ["a"].fraction_field()["x, y"].gens()
    assert rankdrop.solve([a * x - 1, y - x / (a + 1)]).to_sage() == [{x: 1 / a, y: 1 / (a**2 + a)}]
    with pytest.raises(rankdrop.InputError, match="two different variables"):
        rankdrop.solve([QQ["x"]["x"].gen()])
    u, v, _ = QQ["u, v, w"].gens()
    assert rankdrop.solve([u * v - 1], [u]).to_sage() == [{u: 1 / v}]
