"""Samples of real sets, and objectives on them."""

import pickle
from fractions import Fraction

import pytest

import rankdrop


def test_open_components_get_exact_fractions() -> None:
    points = rankdrop.sample(["x^2 > 1", "100y^2 < 1"])
    assert all(isinstance(c, Fraction) for point in points for c in point)
    assert all(x**2 > 1 > 100 * y**2 for x, y in points) and {x > 0 for x, _ in points} == {False, True}
    assert len(rankdrop.sample("x^2 > 1", any=True)) == 1 and ">sample (" in points.plot().svg
    assert len(rankdrop.sample(nonzero="x")) == 2


def test_an_empty_set_says_how_sure_that_is() -> None:
    none = rankdrop.sample("x^2 + y^2 < 2x*y")
    assert not none and none.verdict == "empty" and repr(none) == f"The set is empty\nCertainty: {none.certainty}"
    with pytest.raises(rankdrop.InputError, match="sample"):
        rankdrop.Problem("x^2 + y^2 < 2x*y")


def test_a_sample_is_refined_after_pickling_and_has_a_parametrization() -> None:
    coarse = rankdrop.sample(rankdrop.SolutionSet(["x^2 = 2", "x > 0", "(3y - 1)^2 <= 0"]))
    fine = pickle.loads(pickle.dumps(coarse.refined(100))).refined(200)
    ((x, y),) = fine
    assert x.low**2 < 2 < x.high**2 and x.high - x.low < 2.0**-199 and Fraction(1, 3) in y
    solution, position = fine.exact(-1)
    assert solution.real_points().to_list()[position] == fine.to_list()[0]
    assert repr(fine).endswith("1.41421356237  0.333333333333")


def test_an_infimum_has_a_value_and_no_point() -> None:
    limit = rankdrop.minimize("2 + 1/x^2")
    assert (limit.verdict, repr(limit.value), len(limit)) == ("infimum", "2", 0)
    assert repr(limit).startswith("Infimum: 2, not attained\nCertainty: pro") and limit != rankdrop.maximize("1/x")


def test_an_objective_stands_beside_a_matrix() -> None:
    nearest = rankdrop.minimize("(a - 3)^2 + 2b^2 + (c - 1)^2", matrix=[["a", "b"], ["b", "c"]], rank=1)
    assert nearest.to_list() == [[3, 0, 0]]


def test_an_interval_around_zero_shows_only_its_size() -> None:
    assert repr(rankdrop.Interval(Fraction(-1, 10**21), Fraction(3, 10**20))) == "0.e-19"


def test_regions_of_one_parameter_are_intervals_and_those_of_two_have_a_picture() -> None:
    line = rankdrop.classify("parameters: a\nequations: x^2 = a - 3")
    three = rankdrop.Interval(Fraction(3), Fraction(3))
    assert [(region.real, region.ends) for region in line] == [(0, (None, three)), (2, (three, None))]
    assert repr(line).startswith("Boundary: a-3\nCertainty: pro")
    plane = pickle.loads(pickle.dumps(rankdrop.classify("parameters: p, q\nequations: x^3 + p*x + q")))
    assert all(it.real == (3 if 4 * it.sample[0] ** 3 + 27 * it.sample[1] ** 2 < 0 else 1) for it in plane)
    assert ">3 real points<" in plane.plot().svg
