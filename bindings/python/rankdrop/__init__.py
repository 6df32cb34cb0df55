"""Exact isolated solutions of polynomial systems, global minima, and certified complex points.

>>> import rankdrop
>>> rankdrop.solve(["x^2 + y^2 = 5", "y = 2x"]).real_points().to_list()
[[-1.0, -2.0], [1.0, 2.0]]

Start at `solve`, `minimize`, `sample` and `points`. They take strings, and the objects of SymPy and Sage.
"""

from ._algebraic import AlgebraicNumber
from ._commands import maximize, minimize, points, solve
from ._components import Component, Components, RationalPoint, components, dimension_and_degree, rational_points
from ._discs import Disc, Discs
from ._display import Picture
from ._family import Family, Parametrization
from ._jobs import Options
from ._native import Error, InputError, LimitError, call
from ._problem import Problem, SolutionSet
from ._real import Interval, Optimum, RealPoint, RealPoints
from ._regions import Region, Regions, classify
from ._samples import Samples, sample
from ._solution import Solution, Verification

__version__: str = call("version")
__all__ = [
    "AlgebraicNumber",
    "Component",
    "Components",
    "Disc",
    "Discs",
    "Error",
    "Family",
    "InputError",
    "Interval",
    "LimitError",
    "Optimum",
    "Options",
    "Parametrization",
    "Picture",
    "Problem",
    "RationalPoint",
    "RealPoint",
    "RealPoints",
    "Region",
    "Regions",
    "Samples",
    "Solution",
    "SolutionSet",
    "Verification",
    "classify",
    "components",
    "dimension_and_degree",
    "maximize",
    "minimize",
    "points",
    "sample",
    "rational_points",
    "solve",
]

# Pickles name a class by its module, and must not depend on the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
