# What can be solved.

"""
    Problem(equations; variables, nonzero, inequalities)
    Problem(variables, equations; nonzero, inequalities)
    Problem(matrix, equations = []; variables, rank, nonzero, inequalities)
    Problem(; variables, matrix, rank, equations, nonzero, inequalities)
    Problem(; variables, objective, matrix, rank, equations, nonzero, inequalities)
    Problem(; variables, equations, nonzero, inequalities)

The points where a `matrix` drops rank, or has at most the given `rank`, and the `equations` vanish;
or the critical points of an `objective` on that set. Without an objective there may be more
conditions than variables, but not fewer; see [`solution_set`](@ref).

Points where a denominator or one of `nonzero` vanishes are left out. `inequalities` are comparisons of
nodes, such as `x * y >= 25`, or strings, such as `"1 <= x < 5"`. They count in [`feasible_points`](@ref),
[`critical_points`](@ref), [`minimize`](@ref) and [`maximize`](@ref).

An expression is a string, an integer or fraction, a [`Node`](@ref), anything that prints as a rational
function, or a function. A function is called once, with an argument per variable or with the
vector of them, and may also return the whole matrix or a whole list. The matrix may be a vector
of rows; a plain vector is one row, and so a system of equations.

Symbols of other packages that are not among the `variables` are parameters; for strings, list them as
`parameters`. `variables` are names, or anything that prints as one. Unless a function is given they may be left out:
they are then those of the nodes' program or the polynomials' ring, or else the names that occur, in natural
order. An ideal stands for its generators. Polynomials over GF(p) make it a problem over GF(p).
"""
struct Problem
    handle::Handle
    variables::Vector{String}
    has_objective::Bool
    characteristic::Int
    # That of its polynomials' ring. Unless it is 0, no option can override it, as one can a text's.
    ring_characteristic::Int
end

function Problem(handle::Handle, ring_characteristic::Int = 0)
    characteristic = ring_characteristic == 0 ? c_problem_characteristic(handle) : ring_characteristic
    has_objective = c_problem_has_objective(handle) == 1
    return Problem(handle, c_problem_variables(handle), has_objective, characteristic, ring_characteristic)
end

function Problem(first, equations = (); keywords...)
    if !haskey(keywords, :variables) && lists_variables(first, generators(equations))
        return Problem(; variables = first, equations = equations, keywords...)
    end
    return Problem(; matrix = generators(first), equations = equations, keywords...)
end

Problem(; keywords...) = state_problem(true; keywords...)

"""
    solution_set(equations; keywords...) -> Problem
    solution_set(; variables, matrix, rank, equations, nonzero, inequalities) -> Problem

Like [`Problem`](@ref), for a set of any dimension: there may be few conditions, or none.
"""
solution_set(; keywords...)::Problem = state_problem(false; keywords...)
solution_set(equations; keywords...)::Problem = state_problem(false; equations = equations, keywords...)

function state_problem(
    isolating::Bool;
    variables = nothing,
    parameters = (),
    matrix = nothing,
    rank::Union{Integer,Nothing} = nothing,
    objective = nothing,
    equations = nothing,
    nonzero = (),
    inequalities = (),
)::Problem
    isolating &= objective === nothing
    if isolating && matrix === nothing && equations === nothing
        input_error("give either a matrix or an objective, or equations; for inequalities alone, see solution_set and Rankdrop.sample")
    end
    matrix === nothing && rank !== nothing && input_error("a rank needs a matrix")
    equations = generators(equations)
    if variables === nothing && !isempty(items(parameters)) && program_in((matrix, objective, equations)) === nothing
        variables = setdiff(find_variables((matrix, objective, equations, nonzero, inequalities)), string.(items(parameters)))
    end
    program = program_for(variables, matrix, objective, equations, nonzero, inequalities)
    foreach(name -> name isa Node || parameter!(program, name), items(parameters))
    constraints = to_nodes(program, something(equations, ()), "equation")
    goal = objective === nothing ? Node[] : [at(() -> program(objective), "objective")]
    if matrix === nothing
        entries = Node[]
        handle = (isolating ? c_problem_from_equations : c_set_from_equations)(program.handle, node_list(constraints))
    else
        grid, entries, full_rank = to_matrix(program, matrix)
        from_rank = isolating ? c_problem_from_rank : c_set_from_rank
        handle = from_rank(program.handle, grid, something(rank, full_rank - 1), node_list(constraints))
    end
    isempty(goal) || (handle = c_problem_with_objective(handle, program.handle, goal[1].content))
    excluded = to_nodes(program, nonzero, "nonzero")
    handle = with_inequalities(with_signs(handle, program, excluded, :nonzero), program, inequalities)
    return Problem(handle, characteristic_of([entries; goal; constraints; excluded]))
end

"The library's matrix, its entries, and its full rank."
function to_matrix(program::Program, matrix)::Tuple{Handle,Vector{Node},Int}
    rows = [to_nodes(program, row, "matrix row $i, entry") for (i, row) in enumerate(rows_of(trace(program, matrix)))]
    width = isempty(rows) ? 0 : length(rows[1])
    ragged = findfirst(row -> length(row) != width, rows)
    ragged === nothing || input_error("ragged matrix: row $ragged and row 1 differ in length")
    entries = Node[node for row in rows for node in row]
    return c_matrix_from_array(node_numbers(entries), length(rows), width), entries, min(length(rows), width)
end

# Nemo's and Oscar's matrices have `size` and indexing, but are not `AbstractMatrix`.
function rows_of(matrix)::Vector
    applicable(size, matrix, 1) || return [[matrix]]
    return [[matrix[i, j] for j in 1:size(matrix, 2)] for i in 1:size(matrix, 1)]
end

rows_of(entry::Union{AbstractString,Number})::Vector = [[entry]]
rows_of(list::Union{AbstractVector,Tuple})::Vector =
    any(row -> row isa Union{AbstractArray,Tuple}, list) ? collect(list) : [list]

"""
    Homotopy(equations, start::Result; parameter, curve_degree = nothing)

Your own homotopy B(T, X), for [`solve`](@ref) to follow from the simple points of `start` at T = 0
to T = 1. `parameter` names T, and X are the variables of `start`; a function is called with T
first. A bound on the degree of the curve guides the precision in T.
"""
struct Homotopy
    handle::Handle
    ring_characteristic::Int
end

function Homotopy(equations, start::Result; parameter, curve_degree::Union{Integer,Nothing} = nothing)
    # T may stand anywhere among a program's variables, but the others must be in the start's order.
    own = program_in(parameter)
    fits = own !== nothing && filter(!=(string(parameter)), own.names) == start.variables
    program = program_for(fits ? own : Any[parameter, start.variables...], equations)
    nodes = to_nodes(program, equations, "equation")
    handle = c_homotopy_new(program.handle, program(string(parameter)).content, node_list(nodes), start.handle)
    curve_degree === nothing || c_homotopy_set_curve_degree(handle, curve_degree)
    return Homotopy(handle, characteristic_of(nodes))
end
