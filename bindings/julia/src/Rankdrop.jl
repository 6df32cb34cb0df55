"""
Exact isolated points where a polynomial matrix drops rank and equations vanish.

```julia
problem = Problem(variables = [:x, :y], objective = (x, y) -> x + y, equations = ["x^2 + y^2 = 1"])
result = solve(problem)
critical_points(problem, result)
```

Start at [`Problem`](@ref) and [`solve`](@ref).
"""
module Rankdrop

import Libdl

export Problem, Homotopy, Program, RankdropError
export solve, bounds, local_dimension, monic, real_points, critical_points, critical_values, verify
export feasible_points, minimize, maximize
export solution_set, parse_set, read_set
export complex_points, export_discs, save_discs
export parameter!, member, expressions, export_family, parse_family
export irreducible_factors, rational_points, exact_points, exact_minimum, exact_maximum
export components, components_containing, save_components, dimension_and_degree
export isolated_points, RankdropProblem, RankdropHomotopy
export parse_problem, read_problem, parse_result, read_result, export_result, save_result

include("library.jl")
include("native.jl")
include("program.jl")
include("rings.jl")
include("entries.jl")
include("variables.jl")
include("inequality.jl")
include("result.jl")
include("digits.jl")
include("discs.jl")
include("problem.jl")
include("job.jl")
include("operations.jl")
include("family.jl")
include("components.jl")
include("numbers.jl")
include("conversions.jl")
include("plot.jl")
include("show.jl")
include("samples.jl")
include("regions.jl")

# Oscar and HomotopyContinuation.jl export some of the shorter names too, and Julia then resolves neither.
"Another name for [`solve`](@ref)."
const isolated_points = solve
"Another name for [`Problem`](@ref)."
const RankdropProblem = Problem
"Another name for [`Homotopy`](@ref)."
const RankdropHomotopy = Homotopy

function __init__()
    link(find_library())
end

end
