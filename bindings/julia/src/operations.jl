# Whatever can take long. Each is defined by how its job starts, and how its value is taken.

take_result(job::Handle)::Result = Result(c_job_take_result(job))
take_discs(job::Handle)::Discs = Discs(c_job_take_discs(job))
take_problem(job::Handle)::Problem = Problem(c_job_take_problem(job))

"""
    solve(problem; keywords...) -> Result
    solve(equations; variables, keywords...) -> Result
    solve(homotopy; keywords...) -> Result

The isolated points, with their multiplicities; a [`Family`](@ref) if the problem has parameters, or
constants such as `sqrt(2)`. Ctrl-C stops it. Every operation takes these keywords:

| Keyword | Meaning |
|:--|:--|
| `simple = false` | only the points of multiplicity one |
| `characteristic` | 0 for Q, or a prime below 2^31; by default that of the problem's ring or text, or 0 |
| `method = :auto` | or `:homotopy`, `:groebner`; the result does not depend on it |
| `start = :auto` | or `:column`, `:row`, `:staircase`, which imply `:homotopy`; the result does not depend on it |
| `seed = 0`, `threads = 0` | 0 threads is one per core; the result depends on neither |
| `time_limit = Inf` | in seconds |
| `memory_limit = 0` | in bytes; 0 follows the machine's memory |
| `progress` | a function, called with the stage and its fraction ten times a second |
"""
solve(problem::Union{Problem,Homotopy}; keywords...)::Union{Result,Family} = run_job(solve, problem; keywords...)

solve(equations; variables = nothing, parameters = (), keywords...)::Union{Result,Family} =
    solve(Problem(equations, variables = variables, parameters = parameters); keywords...)

function start_job(::typeof(solve), problem::Problem; keywords...)::Job
    start, take = c_problem_is_family(problem.handle) == 1 ? (c_job_solve_family, take_family) : (c_job_solve, take_result)
    return Job(start(problem.handle, options_over(problem.ring_characteristic; keywords...)), take)
end

start_job(::typeof(solve), homotopy::Homotopy; keywords...)::Job =
    Job(c_job_solve_homotopy(homotopy.handle, options_over(homotopy.ring_characteristic; keywords...)), take_result)

"""
    bounds(problem) -> (column, row, column_curve, row_curve, least)

Bounds on the isolated points, counted with multiplicity, and on the degrees of the homotopy curves.
"""
bounds(problem::Problem; keywords...)::NamedTuple = run_job(bounds, problem; keywords...)

function start_job(::typeof(bounds), problem::Problem; keywords...)::Job
    read(handle) = map(which -> parse_integer(c_bounds_get(handle, which)), BOUND)
    return Job(c_job_compute_bounds(problem.handle, options_over(problem.ring_characteristic; keywords...)), read ∘ c_job_take_bounds)
end

"""
    local_dimension(polynomials, point, bound; variables) -> Int or nothing

The multiplicity of a rational point where the polynomials vanish; `nothing` if the point is not
isolated, or its multiplicity is above `bound`.
"""
local_dimension(polynomials, point, bound::Integer; keywords...)::Union{Int,Nothing} =
    run_job(local_dimension, polynomials, point, bound; keywords...)

function start_job(::typeof(local_dimension), polynomials, point, bound::Integer; variables = nothing, keywords...)::Job
    program = program_for(variables, polynomials)
    nodes = to_nodes(program, polynomials, "polynomial")
    coordinates = string_list(String[number_text(number) for number in items(point)])
    job = c_job_local_dimension(program.handle, node_list(nodes), coordinates, bound, options_over(characteristic_of(nodes); keywords...))
    return Job(job, (multiplicity -> multiplicity == 0 ? nothing : multiplicity) ∘ c_job_take_multiplicity)
end

"""
    real_points(result; precision = 64)

Certified, disjoint boxes for all real points, as [`RealPoint`](@ref)s. A side around x is at most
2^-precision · max(1, |x|) wide, and a rational point is exact.
"""
real_points(result::Result; keywords...)::List{RealPoint} = run_job(real_points, result; keywords...)

function start_job(::typeof(real_points), result::Result; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    job = c_job_real_points(result.handle, precision, options(; keywords...))
    return Job(job, job -> point_list(RealPoint, c_job_take_points(job)))
end

"""
    feasible_points(problem, result; precision = 64)

Those of [`real_points`](@ref) that meet the problem's inequalities, by exact signs.
"""
feasible_points(problem::Problem, result::Result; keywords...)::List{RealPoint} =
    run_job(feasible_points, problem, result; keywords...)

function start_job(::typeof(feasible_points), problem::Problem, result::Result; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    check_characteristic(problem.ring_characteristic, result.characteristic)
    job = c_job_feasible_points(problem.handle, result.handle, precision, options(; keywords...))
    return Job(job, job -> point_list(RealPoint, c_job_take_points(job)))
end

"""
    complex_points(problem; selection = :all, precision = 64) -> Discs
    complex_points([problem,] result; selection = :all, precision = 64) -> Discs

Certified, disjoint [`Discs`](@ref) around simple points of a problem, or around all points of a result,
which is first verified against the problem. Their field `complete` says whether it is proved that none is
missing. A radius is at most 2^-precision · max(1, |x|), for the point's greatest coordinate x.

| `selection` | Lists |
|:--|:--|
| `:all` | all complex points, the real ones first; inequalities are ignored |
| `:real` | the real points that meet the inequalities |
| `:critical` | the same with the objective's values, by increasing value |
"""
complex_points(source::Union{Problem,Result}; keywords...)::Discs = run_job(complex_points, source; keywords...)
complex_points(equations; variables = nothing, keywords...)::Discs =
    complex_points(Problem(equations, variables = variables); keywords...)
complex_points(problem::Problem, result::Result; keywords...)::Discs = run_job(complex_points, problem, result; keywords...)

function start_job(::typeof(complex_points), problem::Problem; selection = :all, precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    chosen = options_over(problem.ring_characteristic; keywords...)
    return Job(c_job_complex_points(problem.handle, number_of(SELECTION, selection, "selection"), precision, chosen), take_discs)
end

start_job(::typeof(complex_points), result::Result; keywords...)::Job = start_discs_of(result, C_NULL, 0; keywords...)

start_job(::typeof(complex_points), problem::Problem, result::Result; keywords...)::Job =
    start_discs_of(result, problem.handle, problem.ring_characteristic; keywords...)

function start_discs_of(result::Result, problem, ring::Int; selection = :all, precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    number = number_of(SELECTION, selection, "selection")
    return Job(c_job_complex_points_of(result.handle, problem, number, precision, options_over(ring; keywords...)), take_discs)
end

"""
    minimize(problem; precision = 64) -> Optimum

The least value of the objective on the real points that meet all constraints. It is the minimum if the
`verdict` of the [`Optimum`](@ref) is `:global`.
"""
minimize(problem::Problem; keywords...)::Optimum = run_job(minimize, problem; keywords...)

"Like [`minimize`](@ref), for the greatest value."
maximize(problem::Problem; keywords...)::Optimum = run_job(maximize, problem; keywords...)

function start_job(sense::Union{typeof(minimize),typeof(maximize)}, problem::Problem; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    job = c_job_optimize(problem.handle, SENSE[nameof(sense)], precision, options_over(problem.ring_characteristic; keywords...))
    return Job(job, Optimum ∘ c_job_take_optimum)
end

"""
    critical_points(problem, result; precision = 64)

The feasible points by increasing value of the objective, as [`CriticalPoint`](@ref)s. They include
singular points of the constraints, and leave out critical points that are not isolated or that an
inequality creates on its boundary. So they need not hold the global minimum; see [`minimize`](@ref).
"""
critical_points(problem::Problem, result::Result; keywords...)::List{CriticalPoint} =
    run_job(critical_points, problem, result; keywords...)

function start_job(::typeof(critical_points), problem::Problem, result::Result; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    check_characteristic(problem.ring_characteristic, result.characteristic)
    job = c_job_critical_points(problem.handle, result.handle, precision, options(; keywords...))
    return Job(job, job -> point_list(CriticalPoint, c_job_take_points(job)))
end

"""
    critical_values(problem, result)

The coefficients of the squarefree polynomial whose roots are the objective's values at all points,
real or not.
"""
critical_values(problem::Problem, result::Result; keywords...)::List{BigInt} =
    run_job(critical_values, problem, result; keywords...)

function start_job(::typeof(critical_values), problem::Problem, result::Result; keywords...)::Job
    check_characteristic(problem.ring_characteristic, result.characteristic)
    read(handle) = List(handle, parse_integer.(c_polynomial_coefficients(handle)))
    return Job(c_job_critical_values(problem.handle, result.handle, options(; keywords...)), read ∘ c_job_take_polynomial)
end

"""
    verify(problem, result) -> Verification

Checks a result exactly, with no random choice. A wrong result is a verdict, not an exception.
"""
verify(problem::Problem, result::Result; keywords...)::Verification = run_job(verify, problem, result; keywords...)

function start_job(::typeof(verify), problem::Problem, result::Result; keywords...)::Job
    job = c_job_verify(problem.handle, result.handle, options_over(problem.ring_characteristic; keywords...))
    return Job(job, Verification ∘ c_job_take_verification)
end

"""
    parse_problem(text; format = :auto) -> Problem

The problem that a text states. `format` may also be `:text`, `:json` or `:msolve`.
"""
parse_problem(text::AbstractString; keywords...)::Problem = run_job(parse_problem, text; keywords...)

start_job(::typeof(parse_problem), text::AbstractString; format = :auto, keywords...)::Job =
    Job(c_job_parse_problem(text, number_of(INPUT, format, "format"), options(; keywords...)), take_problem)

"Like [`parse_problem`](@ref), from a file."
read_problem(path::AbstractString; keywords...)::Problem = run_job(read_problem, path; keywords...)

start_job(::typeof(read_problem), path::AbstractString; format = :auto, keywords...)::Job =
    Job(c_job_read_problem(path, number_of(INPUT, format, "format"), options(; keywords...)), take_problem)

"Like [`parse_problem`](@ref), for a set of any dimension."
parse_set(text::AbstractString; keywords...)::Problem = run_job(parse_set, text; keywords...)

start_job(::typeof(parse_set), text::AbstractString; format = :auto, keywords...)::Job =
    Job(c_job_parse_set(text, number_of(INPUT, format, "format"), options(; keywords...)), take_problem)

"Like [`read_problem`](@ref), for a set of any dimension."
read_set(path::AbstractString; keywords...)::Problem = run_job(read_set, path; keywords...)

start_job(::typeof(read_set), path::AbstractString; format = :auto, keywords...)::Job =
    Job(c_job_read_set(path, number_of(INPUT, format, "format"), options(; keywords...)), take_problem)

"A result from the JSON that [`export_result`](@ref) gave. Only [`verify`](@ref) shows that it is right."
parse_result(text::AbstractString; keywords...)::Result = run_job(parse_result, text; keywords...)

start_job(::typeof(parse_result), text::AbstractString; keywords...)::Job =
    Job(c_job_parse_result(text, options(; keywords...)), take_result)

"A result from a file that [`save_result`](@ref) wrote."
read_result(path::AbstractString; keywords...)::Result = run_job(read_result, path; keywords...)

start_job(::typeof(read_result), path::AbstractString; keywords...)::Job =
    Job(c_job_read_result(path, options(; keywords...)), take_result)

"""
    export_result(result; format = :json, monic = false, points, critical_values) -> String

A result as JSON, or as code for `:maple`, `:julia`, `:singular` or `:sage`. What
[`real_points`](@ref), [`feasible_points`](@ref) or [`critical_points`](@ref) gave can go with it, and so can
[`critical_values`](@ref).
"""
export_result(result::Result; keywords...)::String = run_job(export_result, result; keywords...)

start_job(::typeof(export_result), result::Result; keywords...)::Job =
    Job(start_export(result; keywords...), c_text_get ∘ c_job_take_text)

"""
    save_result(path, result; keywords...)

Writes what [`export_result`](@ref) gives. An old file is replaced only once the new one is complete.
"""
save_result(path::AbstractString, result::Result; keywords...)::Nothing = run_job(save_result, path, result; keywords...)

start_job(::typeof(save_result), path::AbstractString, result::Result; keywords...)::Job =
    Job(start_export(result; keywords...), job -> c_text_write(c_job_take_text(job), path))

function start_export(
    result::Result;
    format::Union{Symbol,AbstractString} = :json,
    monic::Bool = false,
    points::Union{List{RealPoint},List{CriticalPoint},Nothing} = nothing,
    critical_values::Union{List{BigInt},Nothing} = nothing,
    keywords...,
)::Handle
    optional(list) = list === nothing ? C_NULL : list.handle
    number, form = number_of(OUTPUT, format, "format"), monic ? FORM.monic : FORM.integer
    return c_job_export_result(result.handle, number, form, optional(points), optional(critical_values), options(; keywords...))
end
