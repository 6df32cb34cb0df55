# A solution set in pieces: the factors of a result, the rational points, and the components of any dimension.

"""
    irreducible_factors(result) -> Vector{Result}

A result for each irreducible factor of `w`, by increasing degree. So the rational points come first.
"""
irreducible_factors(result::Result; keywords...)::Vector{Result} = run_job(irreducible_factors, result; keywords...)

function start_job(::typeof(irreducible_factors), result::Result; keywords...)::Job
    read(handle) = Result[Result(c_results_get(handle, k)) for k in 0:c_results_count(handle)-1]
    return Job(c_job_factor(result.handle, options(; keywords...)), read ∘ c_job_take_results)
end

"""
    rational_points(problem)

The isolated points with coordinates in Q that meet the inequalities, or with coordinates in F_p for any p. Each is
`(coordinates, multiplicity)`.
"""
rational_points(problem::Problem; keywords...)::Vector = run_job(rational_points, problem; keywords...)

function start_job(::typeof(rational_points), problem::Problem; keywords...)::Job
    point(handle, k) = (coordinates = parse_rational.(c_points_corner(handle, k, END.low)), multiplicity = c_points_multiplicity(handle, k))
    read(handle) = [point(handle, k) for k in 0:c_points_count(handle)-1]
    return Job(c_job_rational_points(problem.handle, options_over(problem.ring_characteristic; keywords...)), read ∘ c_job_take_points)
end

"""
A part of a complex solution set that is irreducible over Q, with its `dimension`, `degree` and `multiplicity`. The
[`Result`](@ref) `witness` has its points `x` with `slice * [x; 1] == 0`.
"""
struct Component
    dimension::Int
    degree::Int
    multiplicity::Int
    witness::Result
    slice::Matrix{BigInt}
end

function Component(handle::Handle, k::Int64)
    dimension, witness = c_components_dimension(handle, k), Result(c_components_witness(handle, k))
    slice = BigInt[parse_integer(c_components_slice(handle, k, j, i)) for j in 0:dimension-1, i in 0:length(witness.variables)]
    return Component(dimension, c_components_degree(handle, k), c_components_multiplicity(handle, k), witness, slice)
end

Base.show(io::IO, it::Component) = print(io, "dimension ", it.dimension, ", degree ", it.degree, ", multiplicity ", it.multiplicity)

"A read-only vector of [`Component`](@ref)s, with its `certainty` and the `reason` for that."
struct Components <: AbstractVector{Component}
    handle::Handle
    items::Vector{Component}
    certainty::Symbol
    reason::String
end

function Components(handle::Handle)
    list = Component[Component(handle, k) for k in 0:c_components_count(handle)-1]
    return Components(handle, list, name_of(CERTAINTY, c_components_certainty(handle)), c_components_reason(handle))
end

Base.size(all::Components)::Tuple{Int} = size(all.items)
Base.getindex(all::Components, index::Int) = all.items[index]

"""
    components(problem) -> Components

All components of a problem or a [`solution_set`](@ref) over Q, by decreasing dimension. Embedded ones do not count, and inequalities are ignored.
"""
components(problem::Problem; keywords...)::Components = run_job(components, problem; keywords...)

start_job(::typeof(components), problem::Problem; keywords...)::Job =
    Job(c_job_find_components(problem.handle, options_over(problem.ring_characteristic; keywords...)), Components ∘ c_job_take_components)

"The indices of the components that hold a rational point."
components_containing(all::Components, point; keywords...)::Vector{Int} = run_job(components_containing, all, point; keywords...)

function start_job(::typeof(components_containing), all::Components, point; keywords...)::Job
    coordinates = string_list(String[number_text(number) for number in items(point)])
    read(handle) = Int[k for k in eachindex(all) if c_components_holds_point(handle, k - 1) == 1]
    return Job(c_job_locate_point(all.handle, coordinates, options(; keywords...)), read ∘ c_job_take_components)
end

"Writes the components and their witness sets as JSON."
save_components(path::AbstractString, all::Components)::Nothing = c_text_write(c_components_json(all.handle), path)

"""
    dimension_and_degree(problem) -> (dimension, degree)

Those of the whole set, at far less cost than its [`components`](@ref). An empty set has the dimension -1.
"""
dimension_and_degree(problem::Problem; keywords...)::NamedTuple = run_job(dimension_and_degree, problem; keywords...)

function start_job(::typeof(dimension_and_degree), problem::Problem; keywords...)::Job
    read(handle) = (dimension = c_dimension_degree(handle) == 0 ? -1 : c_dimension_get(handle), degree = c_dimension_degree(handle))
    return Job(c_job_compute_dimension(problem.handle, options_over(problem.ring_characteristic; keywords...)), read ∘ c_job_take_dimension)
end
