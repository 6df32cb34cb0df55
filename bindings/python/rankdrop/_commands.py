"""The functions to start from."""

from functools import partial
from typing import TYPE_CHECKING, Any

from ._discs import Discs
from ._family import Family
from ._jobs import Options, run
from ._native import DEFAULT_PRECISION, InputError, call, constant
from ._problem import Problem
from ._real import Optimum
from ._solution import Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class Keywords(Options, total=False):
        """The options, and the keywords of `Problem`."""

        matrix: Any
        rank: int
        objective: Any
        nonzero: Any
        characteristic: int
        parameters: Any
        decimals: bool


def _split(
    equations: Any, variables: Any, keywords: "Keywords", kind: type[Problem] = Problem
) -> tuple[Problem, Options]:
    options: Any = dict(keywords)
    names = ("matrix", "rank", "objective", "nonzero", "characteristic", "parameters", "decimals")
    stated = {name: options.pop(name) for name in names if name in options}
    if not isinstance(equations, Problem):
        return kind(equations, variables, **stated), options
    if stated or variables is not None:
        raise InputError("a Problem is complete, and takes only options beside it")
    return equations, options


def _again(options: Options) -> Options:
    """What makes the same numbers again, for a plot after pickling."""
    return {"seed": options.get("seed", 0)}


def solve(
    equations: Any = None, variables: Any = None, *, simple: bool = False, **keywords: "Unpack[Keywords]"
) -> Solution | Family:
    """All isolated complex points, exactly, with their multiplicities; or only the `simple` ones.

    It takes a `Problem` or the arguments of one, and `Options`. With parameters, or numbers such as sqrt(2) and I,
    the result is a `Family`.
    """
    problem, options = _split(equations, variables, keywords)
    field = problem.characteristic
    if call("problem_is_family", problem._handle):
        found = run("solve_family", "family", problem._handle, options=options, characteristic=field, simple=simple)
        return Family(found, problem)
    return Solution(
        run("solve", "result", problem._handle, options=options, characteristic=field, simple=simple), problem
    )


def points(
    equations: Any = None,
    variables: Any = None,
    *,
    real: bool = False,
    precision: int = DEFAULT_PRECISION,
    **keywords: "Unpack[Keywords]",
) -> Discs:
    """Certified discs around the simple complex points, or the `real` ones that meet the inequalities.

    It is far faster than `solve`, and takes the same arguments.
    """
    problem, options = _split(equations, variables, keywords)
    selection = constant("SELECTION", "real" if real else "all")
    find = partial(problem._run, "complex_points", "discs", selection, int(precision))
    return Discs(partial(find, options=_again(options)), find(options=options), problem._variables, problem)


def minimize(
    objective: Any,
    constraints: Any = None,
    variables: Any = None,
    *,
    matrix: Any = None,
    rank: int | None = None,
    decimals: bool = False,
    precision: int = DEFAULT_PRECISION,
    **options: "Unpack[Options]",
) -> Optimum:
    """The least value of `objective` on the real points that meet the constraints, and whether that is proved.

    The constraints are equations and inequalities, and the `rank` of a `matrix`. A `Problem` with an objective
    may stand for all these.
    """
    return _optimize(
        "minimize",
        objective,
        precision,
        options,
        equations=constraints,
        variables=variables,
        matrix=matrix,
        rank=rank,
        decimals=decimals or None,
    )


def maximize(
    objective: Any,
    constraints: Any = None,
    variables: Any = None,
    *,
    matrix: Any = None,
    rank: int | None = None,
    decimals: bool = False,
    precision: int = DEFAULT_PRECISION,
    **options: "Unpack[Options]",
) -> Optimum:
    """Like `minimize`, for the greatest value."""
    return _optimize(
        "maximize",
        objective,
        precision,
        options,
        equations=constraints,
        variables=variables,
        matrix=matrix,
        rank=rank,
        decimals=decimals or None,
    )


def _optimize(sense: str, objective: Any, precision: int, options: Options, **stated: Any) -> Optimum:
    if not isinstance(objective, Problem):
        objective = Problem(objective=objective, **stated)
    elif any(part is not None for part in stated.values()):
        raise InputError("a Problem is complete, and takes only options beside it")
    find = partial(objective._run, "optimize", "optimum", constant("SENSE", sense), int(precision))
    return Optimum(partial(find, options=_again(options)), find(options=options), objective, sense)
