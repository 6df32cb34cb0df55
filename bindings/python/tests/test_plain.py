"""Strings and Python's own numbers, with no other package."""

import copy
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import rankdrop

TRIPLE = ["x^2 + y = 3", "x + y^2/8 = 3/2"]
# Minutes of work, by either method.
SLOW = "(x+2y+1)^22 + z^22 = 3y, (y-3z+2)^22 + x^22 = z, (z+x)^22 - y^22 = 5x + 7"


def test_the_parametrization_is_in_integers():
    solution = rankdrop.solve(TRIPLE)
    assert (solution.w, solution.v, solution.linear_form) == ((-3, 2, 1), ((6, -2), (12, -4)), (1, 0))
    assert solution.multiplicities == {1: (3, 1), 3: (-1, 1)}
    assert (len(solution), solution.completeness, solution.verify().verdict) == (
        2,
        "bound_attained",
        "solutions",
    )
    assert solution == rankdrop.solve("{x^2 + y == 3, x + y^2/8 == 3/2}", method="homotopy", seed=5)
    assert solution.problem.bound() == 4
    assert rankdrop.solve(TRIPLE, simple=True).w == (3, 1)
    assert rankdrop.solve(TRIPLE, "y x").variables == ("y", "x")
    assert rankdrop.solve(["a[1, 2] = 1", "b = 2"], "b, a[1, 2]").variables == ("b", "a[1, 2]")
    assert rankdrop.solve("x^2 - x - 1", characteristic=7).w == (6, 6, 1)


def test_matrices_ranks_and_conditions():
    assert rankdrop.solve([["x", 1], [4, "x"]]).w == (-4, 0, 1)
    assert rankdrop.solve(["x^2 + y^2 = 5"], matrix=[[1, "x"], [2, "y"]], nonzero="x + 1").w == (-1, 1)
    assert len(rankdrop.solve(matrix=[[1, "x", "y"], ["x", 4, 6], ["y", 6, 9]], rank=1)) == 2
    assert rankdrop.solve(["x^2 = 2", "x > 0"]).real_points().to_list() == [[2**0.5]]
    assert "curve" in repr(rankdrop.solve(["x*(x - 1)", "x*y"], method="groebner"))


def test_long_numbers_pass_the_limit_on_digits_and_leave_it_alone():
    limit, big = sys.get_int_max_str_digits(), 7**9000
    solution = rankdrop.solve([["x", big], [Fraction(-1, 3), "x^2"]])
    assert solution.w == (big, 0, 0, 3) and sys.get_int_max_str_digits() == limit
    assert "e+2535" in repr(solution)


def test_real_points_are_exact_intervals():
    first, second = rankdrop.solve(TRIPLE).real_points()
    assert (first["y"].low, first[-1].high, second.multiplicity) == (-6, -6, 3)
    assert first.to_dict() == {"x": first[0], "y": first[1]} and repr(first) == "(x = -3, y = -6)"
    (root,) = rankdrop.solve("x^2 = 2").real_points(precision=300)[1]
    assert root.low**2 < 2 < root.high**2 and root.high - root.low < Fraction(1, 2**299)
    assert f"{root:.3f} {root}" == "1.414 1.41421356237"
    rows = repr(rankdrop.solve("(x^2 - 2)*(x^2 - 2 - 1/10^30)").real_points(precision=200)).splitlines()
    assert len(set(rows)) == len(rows) == 6


def test_minimize_says_what_is_proved():
    best = rankdrop.minimize("x + y", ["x^2 + y^2 <= 2"])
    assert (best.verdict, float(best.value), best.to_list()) == ("global", -2, [[-1, -1]])
    assert float(rankdrop.maximize("x + y", "x^2 + y^2 <= 2").value) == 2
    assert repr(rankdrop.minimize("x^3 - 3x")).startswith("Unbounded: ")
    assert rankdrop.minimize("x", ["x^2 <= -1"]).value is None


def test_discs(tmp_path):
    discs = rankdrop.points(["x^3 + 4x", "y = x + 1"], precision=200)
    assert discs.complete and sorted(disc["x"].imag for disc in discs) == [-2, 0, 2]
    assert discs[0].is_real and discs[0].center[1] == (1, 0) and 0 < discs[0].radius < Decimal("1e-59")
    assert len(rankdrop.points(["x^3 = 4x", "x > 0"], real=True)) == 1
    assert [disc.multiplicity for disc in rankdrop.solve(TRIPLE).complex_points()] == [1, 3]
    discs.save(tmp_path / "points.csv")
    assert (tmp_path / "points.csv").read_text().startswith("re(x),im(x)")


def test_files(tmp_path):
    (tmp_path / "problem.txt").write_text("variables: y, x\nequations: x^2 = 2, y = 1", encoding="utf-16")
    problem = rankdrop.Problem.read(tmp_path / "problem.txt")
    rankdrop.solve(problem).save(tmp_path / "result.json")
    assert rankdrop.Solution.load(tmp_path / "result.json", problem).verify().verdict == "complete"
    assert "real point (2)" in rankdrop.Solution.load(tmp_path / "result.json").plot().svg


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        ([["x + * 1"]], {}, "equation 1: column 5"),
        ([["x", False]], {}, "equation 2: False is no polynomial"),
        ([[["x", 0.1], [1, 1]]], {}, "matrix row 1, entry 2: the float 0.1"),
        ([["x", float("nan")]], {}, "not a finite number"),
        ([["x", 1j]], {}, "complex"),
        (["x - 1\0 + y"], {}, "zero character"),
        ([['x", "y']], {}, "unexpected character"),
        (["x"], {"method": "f4"}, "groebner"),
        (["x"], {"treads": 1}, "unknown option 'treads'"),
        (["x"], {"threads": 2**64 + 1}, "beyond 64 bits"),
        (["x\n7\nx - 1"], {"characteristic": 0}, "GF.7."),
    ],
)
def test_bad_input_names_its_cause(arguments, keywords, cause):
    with pytest.raises(rankdrop.InputError, match=cause):
        rankdrop.solve(*arguments, **keywords)


def test_results_print_pickle_and_plot():
    solution = rankdrop.solve(["x'^2 + y^2 = 1", "y = x'^2"])
    results = [solution, solution.real_points(), solution.complex_points(), rankdrop.points(TRIPLE)]
    for result in [*results, rankdrop.minimize("x' + y", "x'^2 + y^2 <= 1")]:
        for again in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
            assert again == result and repr(again) == repr(result)
            assert again.plot() == result.plot()
        ElementTree.fromstring(result.plot()._repr_svg_())
        assert ElementTree.fromstring(f"<a>{result._repr_html_().replace('<br>', '')}</a>").find("table/tr/td").text
    assert "Im y" in solution.plot("y").svg
    assert repr(rankdrop.points("x^30 = 2")).endswith("and 10 more")


def test_limits_and_progress(capsys):
    stages = []
    with pytest.raises(rankdrop.LimitError, match="time"):
        rankdrop.solve(SLOW, time_limit=0.3, progress=lambda stage, fraction: stages.append(stage))
    assert stages and capsys.readouterr().err == ""
    with pytest.raises(rankdrop.LimitError, match="time"):
        rankdrop.solve(SLOW, time_limit=1.5, threads=1, progress=True)
    assert "% 1 s" in capsys.readouterr().err


def threads():
    return len(os.listdir("/proc/self/task"))


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_ctrl_c_stops_the_work_and_leaves_no_thread():
    before = threads()
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        rankdrop.solve(SLOW)
    timer.join()
    time.sleep(0.1)
    assert threads() <= before and len(rankdrop.solve(TRIPLE)) == 2


def test_threads_get_their_own_results_and_messages():
    def work(k):
        with pytest.raises(rankdrop.InputError, match=f'"name{k}"'):
            rankdrop.solve([f"name{k}"], ["x"])
        return rankdrop.solve(f"x^2 = {k}").w

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(1, 200))) == [(-k, 0, 1) for k in range(1, 200)]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    problems = [rankdrop.Problem([f"x^2 = {k}"]) for k in (2, 3)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [solution.w for solution in pool.map(rankdrop.solve, problems)] == [(-2, 0, 1), (-3, 0, 1)]
        with pytest.raises(rankdrop.InputError):
            pool.apply(rankdrop.solve, ["x +"])


def test_no_other_package_is_imported():
    code = "import sys, rankdrop; repr(rankdrop.solve('x = 2')); print({'numpy', 'sage', 'sympy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
